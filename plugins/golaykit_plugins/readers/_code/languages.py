"""What differs between the languages, as far as a literal's value depends on it."""

from __future__ import annotations

import re
from typing import NamedTuple


class Language(NamedTuple):
    """A language. The defaults are the cautious ones."""

    name: str
    """Its name in Pygments; empty for notes and printed output."""
    suffixes: str = ""
    powers: tuple[str, ...] = ()
    """The marks that raise to a power. In most languages `^` is exclusive or."""
    constants: str = ""
    """The words in a declaration that make every element of an array constant."""
    divides_whole: bool = False
    """Whether 1/2 is 0."""
    copies: bool = False
    """Whether a call or an assignment gets a copy of an array, and cannot change it."""
    lends_elements: bool = False
    """Whether a call can change a single element that it is given."""
    ignores_case: bool = False


NOTES = Language("", powers=("**", ".^"))
PYTHON = Language("python", ".py .pyw .pyi .sage", ("**",))
MATLAB = Language("octave", ".m .sci .sce", ("^", ".^", "**"), copies=True)
C = Language("c", ".c .h", constants="const constexpr define", divides_whole=True)
CPP = C._replace(name="cpp", suffixes=".cc .cpp .cxx .hh .hpp .cu .ino", lends_elements=True)
VERILOG = Language("systemverilog", ".v .sv .vh .svh", ("**",), divides_whole=True, copies=True)
VHDL = VERILOG._replace(name="vhdl", suffixes=".vhd .vhdl", ignores_case=True)
FORTRAN = Language("fortran", ".f90 .f95 .f03", ("**",), "parameter", True, False, True, True)
MATHEMATICA = Language("mathematica", ".wl .wls", ("^",), lends_elements=True)
R = Language("splus", ".r", ("^", "**"), copies=True)

_ALL = (
    *(PYTHON, MATLAB, C, CPP, VERILOG, VHDL, FORTRAN, MATHEMATICA, R),
    Language("bash", ".sh", divides_whole=True, copies=True),
    Language("csharp", ".cs", divides_whole=True),
    Language("go", ".go", divides_whole=True),
    Language("haskell", ".hs", ("^", "**"), copies=True),
    Language("java", ".java", divides_whole=True),
    Language("javascript", ".js .mjs", ("**",)),
    Language("julia", ".jl", ("^", ".^")),
    Language("kotlin", ".kt .kts", divides_whole=True),
    Language("lua", ".lua", ("^",)),
    Language("perl", ".pl", ("**",)),
    Language("php", ".php", ("**",)),
    Language("ruby", ".rb", ("**",), divides_whole=True),
    Language("rust", ".rs", constants="const let static", divides_whole=True),
    Language("scala", ".scala", divides_whole=True),
    Language("swift", ".swift", constants="let", divides_whole=True),
    Language("toml", ".toml", copies=True),
    Language("typescript", ".ts", ("**",)),
)
_OTHER_NAMES = {"matlab": MATLAB, "verilog": VERILOG, "c++": CPP, "ipython": PYTHON}


def language_named(word: str) -> Language:
    """The language of a name or a suffix, such as `python` or `.py`."""
    word = re.sub("(?<=python)[23]$", "", word.lower().lstrip("."))
    known = (one for one in _ALL if word == one.name or f".{word}" in one.suffixes.split())
    return _OTHER_NAMES.get(word) or next(known, NOTES)


def language_of(text: str, suffix: str) -> Language:
    """The language that the suffix names, or else that the text shows beyond doubt."""
    if suffix == ".m" and re.search(r"(?m)^[^%#\n]*(?:\(\*\s|\{\{)", text):
        return MATHEMATICA
    if (language := language_named(suffix)) is not NOTES:
        return language
    signs = {
        VHDL: r"(?i)\b(?:constant|signal)\s+\w+\s*:[^=]",
        VERILOG: r"\b(?:localparam|endmodule)\b",
        C: r"(?m)^#include\s*[<\"]",
        PYTHON: r"(?m)^(?:import [\w.]+(?: as \w+)?$|from [\w.]+ import |def \w+\()",
    }
    return next((one for one, sign in signs.items() if re.search(sign, text)), NOTES)
