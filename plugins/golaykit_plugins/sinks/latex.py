"""The `latex` sink."""

from typing import Literal

import attrs
import numpy as np

from golaykit import Code, Target, option
from golaykit_plugins.sinks._latex_text import as_latex
from golaykit_plugins.sinks._shared import (
    FORMAT_VERSION,
    caveat,
    require_at_most,
    symbol_count,
    value_table,
)


@attrs.frozen
class Latex:
    r"""The sequences as LaTeX for `\input`. It needs no package, and breaks across pages."""

    suffix = ".tex"

    caption: str | None = option(
        "Plain text to put above them; pdfLaTeX shows scripts beyond Latin and Greek as [U+...].",
        default=None,
    )
    values: Literal["phases", "signs"] = option(
        "Integer phases, or + and - (for q = 2).", default="phases"
    )

    def bytes_needed(self, code: Code) -> int:
        require_at_most(2**17, code, "LaTeX")
        return symbol_count(code) * len(str(value_table(code, self.values)[-1]))

    def write(self, code: Code, target: Target) -> None:
        words = ["+", "-"] if self.values == "signs" else [str(phase) for phase in range(code.q)]
        group, gap = (8, "") if code.q <= 10 else (1, " ")
        out = target.open_text()
        out.write(f"% golaykit LaTeX, format {FORMAT_VERSION}\n\\begin{{flushleft}}\n")
        if self.caption:
            out.write(f"\\textbf{{{as_latex(self.caption)}}}\\par\n")
        meaning = "Signs" if self.values == "signs" else f"Phases modulo ${code.q}$"
        out.write(f"{meaning}, length ${code.length}${caveat(code, '; ')}.\\par\\smallskip\n")
        for index in np.ndindex(code.shape[:-1]):
            name = ",".join(map(str, target.origin(index)))
            # Empty braces keep two minus signs from joining into a dash.
            cells = [words[phase].replace("-", "-{}") for phase in code.phases[index]]
            groups = (gap.join(cells[i : i + group]) for i in range(0, len(cells), group))
            out.write(f"\\hangindent=4em \\makebox[4em][l]{{$f_{{{name}}}$}}{{\\ttfamily\n")
            out.write("\n".join(groups).join(("\\ignorespaces ", "}\\par\n")))
        out.write("\\end{flushleft}\n")
