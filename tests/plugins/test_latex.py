import pytest

import golaykit
from support import chain, tool


def typeset(caption, folder):
    sink = {"plugin": "latex", "path": "x.tex", "caption": caption}
    golaykit.run(chain(2, 2) | {"sink": [sink]}, folder)
    (folder / "d.tex").write_text(r"\documentclass{article}\begin{document}\input{x}\end{document}")
    tool("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "d.tex", cwd=folder)
    return tool("pdftotext", "d.pdf", "-", cwd=folder)


def test_mathematical_signs_and_greek_letters_are_typeset(tmp_path):
    text = typeset("PMEPR \u2264 2, \u03b1 \u2260 \u03a3, x\u2081", tmp_path)
    assert all(sign in text for sign in "\u2264\u03b1\u03a3")


def test_no_character_stops_pdflatex(tmp_path):
    codes = [*range(0xA0, 0x400), *range(0x2000, 0x2300), 0x4E2D, 0x1F600]
    with pytest.warns(UserWarning, match="will show characters of the caption as codes"):
        assert "[U+4E2D]" in typeset(" ".join(map(chr, codes)), tmp_path)
