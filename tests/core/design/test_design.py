from pathlib import Path

import pytest

import golaykit


def design(cli, size, length, q=None, *more, status=0):
    flags = ["--size", size, "--length", length, *(["--q", q] if q else []), *more]
    return cli("design", *flags, "--json", status=status).json


@pytest.mark.parametrize(
    ("size", "length", "q"),
    [
        (4, 1000, 4),
        (2, 260, 2),
        (2, 11, 4),
        (4, 32, 2),
        (4, 9, 4),
        (8, 15, 4),
        (6, 12, 6),
        (12, 144, 2),
        (24, 120, 2),
        (5, 125, 10),
        (9, 27, 3),
        (4, 1, 2),
    ],
)
def test_an_exact_match_comes_first_and_everything_listed_builds(size, length, q, cli):
    found = design(cli, size, length, q, "--write", "best.toml", "--top", 4)
    assert found["status"] == "exact"
    result = golaykit.run("best.toml")
    assert (result.code.shape, result.code.q) == ((size, length), q)
    for candidate in found["candidates"]:
        code = golaykit.build(candidate["config"])
        assert (code.shape, code.q) == ((size, candidate["length"]), q)
        assert golaykit.verify(code).ok


def test_there_is_a_binary_4_by_4_code_of_every_power_of_2(cli):
    for k in range(8):
        code = golaykit.build(design(cli, 4, 2**k, 2, "--kind", "ccc")["candidates"][0]["config"])
        assert code.shape == (4, 4, 2**k)
        assert golaykit.verify(code).ok


def test_near_lengths_come_nearest_first(cli):
    found = design(cli, 2, 1010, 2)
    assert [c["length"] for c in found["candidates"][:3]] == [1000, 1024, 1040]
    assert [c["length"] for c in design(cli, 7, 1000)["candidates"][:2]] == [343, 49]


@pytest.mark.parametrize(
    ("size", "length", "q", "status", "exit_status"),
    [
        (3, 27, 2, "impossible", 1),
        (4, 16, 3, "impossible", 1),
        (2, 7, 2, "impossible", 0),
        (2, 18, 2, "impossible", 0),
        (2, 34, 2, "no construction here", 0),
        (6, 36, 2, "no construction here", 1),
        (5, 25, 6, "no construction here", 1),
    ],
)
def test_impossible_is_kept_apart_from_no_construction(size, length, q, status, exit_status, cli):
    found = design(cli, size, length, q, "--write", "best.toml", status=exit_status)
    assert found["status"] == status
    assert found["candidates"]
    assert not any(candidate["exact"] for candidate in found["candidates"])
    assert Path("best.toml").exists() == (exit_status == 0)


def test_outside_matrices_are_searched_too(cli):
    Path("six.py").write_text(
        "import attrs, golaykit\n"
        "ROWS = ['000000', '001122', '010221', '012012', '022101', '021210']\n"
        "@attrs.frozen\n"
        "class Six:\n"
        "    half: int\n"
        "    def matrix(self):\n"
        "        assert self.half == 3\n"
        "        return golaykit.ButsonMatrix([[int(c) for c in row] for row in ROWS], 3)\n"
        "@golaykit.hookimpl\n"
        "def golaykit_matrix_sources(): return {'six': Six}\n"
    )
    assert design(cli, 6, 36, 3, status=1)["status"] == "no construction here"
    best = design(cli, 6, 36, 3, "--plugin", "six.py")["candidates"][0]
    assert (best["exact"], best["config"]["matrix"]) == (True, {"plugin": "six", "half": 3})


def test_write_keeps_a_file_that_is_there(cli):
    Path("mine.toml").write_text("# mine")
    assert "add --force" in design(cli, 2, 4, 2, "--write", "mine.toml", status=2)["error"]
    assert Path("mine.toml").read_text() == "# mine"
