"""A user's text in LaTeX: it stays text, and pdfLaTeX can typeset it with no package."""

import unicodedata
import warnings

_ESCAPES = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
# Each word is a character and the name of its command in mathematics.
_SYMBOLS = (
    "\u2264leq \u2265geq \u2260neq \u2248approx \u2261equiv \u221einfty \u2208in \u2297otimes "
    "\u2295oplus \u2211Sigma \u220fPi \u221asurd \u2192rightarrow \u2190leftarrow \u22c5cdot "
    "\u2194leftrightarrow \u21d2Rightarrow \u2213mp \u223csim \u2217ast \u2206Delta \u2113ell"
)
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
_GREEK += " upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
# What LaTeX itself sets up for its default fonts: these accents, and these other characters.
_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_NATIVE = (
    "\u00df\u00e6\u00c6\u0153\u0152\u00f8\u00d8\u0142\u0141\u0131\u2013\u2014\u2018\u2019\u201c"
    "\u201d\u00b0\u00b1\u00b5\u00d7\u00f7\u00a7\u00a9\u00ae\u2026\u00b2\u00b3\u00b9\u00b7\u20ac"
    "\u00a3\u00a1\u00bf\u00bd\u00bc\u00be\u2022\u2020\u2122"
)


def as_latex(text: str) -> str:
    """The text. A character that pdfLaTeX lacks shows there as its code, with a warning."""
    pieces, lacking = [], []
    for character in unicodedata.normalize("NFC", text):
        piece = _for_pdflatex(character)
        if piece is None:
            lacking.append(f"U+{ord(character):04X}")
            piece = rf"\ifdefined\Umathcode {character}\else [{lacking[-1]}]\fi{{}}"
        pieces.append(piece)
    if lacking:
        cause = f"pdfLaTeX will show characters of the caption as codes, such as [{lacking[0]}]"
        warnings.warn(f"{cause}; use XeLaTeX or LuaLaTeX with a font that has them", stacklevel=2)
    return "".join(pieces)


def _for_pdflatex(character: str) -> str | None:
    if not character.isprintable():
        return " "
    if character.isascii():
        return _ESCAPES.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    letter, accents = parts[0], parts[1:]
    is_accented = character < "\u0180" and letter.isascii() and set(accents) <= set(_ACCENTS)
    if is_accented or character in _NATIVE:
        return character
    formula = _formula(character)
    return formula and rf"\ensuremath{{{formula}}}"


def _formula(character: str) -> str | None:
    for word in _SYMBOLS.split():
        if word[0] == character:
            return "\\" + word[1:]
    name = unicodedata.name(character, "").replace("LAMDA", "LAMBDA")
    greek = name.removeprefix("GREEK SMALL LETTER ").lower()
    if name.startswith("GREEK CAPITAL LETTER "):
        greek = name.removeprefix("GREEK CAPITAL LETTER ").capitalize()
    if name.startswith("GREEK") and greek in _GREEK.split():
        return "\\" + greek
    plain = unicodedata.normalize("NFKC", character).replace("\u2212", "-")
    if not (plain.isascii() and (plain.isalnum() or plain in "+-")):
        return None
    position = unicodedata.decomposition(character).partition(" ")[0]
    return {"<super>": "{}^", "<sub>": "{}_"}.get(position, "") + f"{{{plain}}}"
