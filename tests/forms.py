"""A pair, written in the forms of `tools/verify/forms`. Each form starts with `=== FILE NAME`.

`«a(, )»` is the first sequence with that text between its symbols, and `«b.signs()»` the second,
in one of the `SPELLINGS`. `«chips(\\n)$n,$a,$b»` repeats its text for each position: `$n` counts
from 0 and `$m` from 1; `$s` and `$p` are the sum and the product; `$r`, `$x` and `$y` are `$n`,
`$a` and `$b` backwards.
"""

import re
from pathlib import Path

FOLDER = Path(__file__).parent / "tools/verify/forms"
A = [1, 1, 1, -1, 1, 1, -1, 1, 1, 1, 1, -1, -1, -1, 1, -1]
B = [1, 1, 1, -1, 1, 1, -1, 1, -1, -1, -1, 1, 1, 1, -1, 1]
WRONG_B = [*B[:5], -B[5], *B[6:]]
SPELLINGS = {
    "": ("1", "-1"),
    "bars": ("1", r"\bar{1}"),
    "bits": ("0", "1"),
    "combining": ("1", "1\u0304"),
    "degrees": ("0", "180"),
    "entities": ("+1", "&minus;1"),
    "floats": ("1.0", "-1.0"),
    "ledger": ("1", "(1)"),
    "letters": ("i", "j"),
    "names": ("P", "M"),
    "overlined": ("1", '<span style="text-decoration: overline">1</span>'),
    "pdf": ("1", "\u2212 1"),
    "radians": ("0.0000", "3.1416"),
    "signed": ("+1", "-1"),
    "signs": ("+", "-"),
    "spaced": ("1", "- 1"),
}


def forms(kind):
    """The file names and templates of one file of forms."""
    _, *pieces = re.split(r"(?m)^=== (\S+\.\w+)\n", (FOLDER / f"{kind}.txt").read_text("utf-8"))
    found = []
    for name, template in zip(pieces[::2], pieces[1::2], strict=True):
        head, *tails = re.split(r"(?m)^--- ", template)
        found += [(name, head + tail.replace("\\n", "\n")) for tail in tails or [""]]
    return found


def filled(template, b=B):
    """The text of a form."""

    def spelled(row, spelling):
        return [SPELLINGS[spelling or ""][value < 0] for value in row]

    def sequence(match):
        row = {"a": A, "b": b}[match[1]]
        if match[2] == "sum":
            return str(sum(row))
        return match[3].replace("\\n", "\n").join(spelled(row, match[2]))

    def chips(match):
        first, second, lines = spelled(A, match[1]), spelled(b, match[1]), []
        for n, (x, y) in enumerate(zip(A, b, strict=True)):
            words = {"n": n, "m": n + 1, "a": first[n], "b": second[n], "s": x + y, "p": x * y}
            words |= {"r": len(A) - 1 - n, "x": first[~n], "y": second[~n]}
            lines.append(re.sub(r"\$(\w)", lambda key, w=words: str(w[key[1]]), match[3]))
        return match[2].join(lines).replace("\\n", "\n")

    template = re.sub(r"«chips(?:\.(\w+))?\((.*?)\)(.*?)»", chips, template)
    return re.sub(r"«([ab])(?:\.(\w+))?\((.*?)\)»", sequence, template)
