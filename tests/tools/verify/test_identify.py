from pathlib import Path

import numpy as np
import pytest
import scipy.io

import golaykit
from support import CONFIGS, scrambled

PATHS = {
    "npy": "x.npy",
    "csv": "x.csv",
    "json": "x.json",
    "mat": "x.mat",
    "sigmf": "x.sigmf-meta",
    "iq": "x.sc16",
    "readmemh": "x.mem",
    "coe": "x.coe",
    "c-header": "x.h",
}


def verdict(cli, *words, status=0):
    found = cli("verify", *words, "--json", status=status).json
    return found["kind"], found["shape"], found["q"]


@pytest.mark.parametrize(("size", "q"), [(2, 2), (3, 12), (5, 5)])
@pytest.mark.parametrize("kind", ["css", "ccc"])
def test_each_of_our_data_formats_is_read_back(size, q, kind, cli):
    sinks = [{"plugin": plugin, "path": path} for plugin, path in PATHS.items()]
    sinks += [{"plugin": p, "path": f"y.{p}", "values": "complex"} for p in ("npy", "csv", "json")]
    sinks[5] |= {"guard": 3, "backoff_db": 6}
    result = golaykit.run(scrambled(size, 3, kind=kind, q=q) | {"sink": sinks}, ".")
    expected = ("pair" if (size, kind) == (2, "css") else kind, list(result.code.shape), q)
    for file in result.files:
        assert verdict(cli, file) == expected
    result.record.unlink()
    # A MAT-file states its own q and shape, and reading it starts a process.
    for file in (file for file in result.files if file.suffix != ".mat" or size == 3):
        assert verdict(cli, file) == expected


def test_a_fault_is_located_in_a_file_without_its_shape(cli):
    phases = golaykit.build(scrambled(3, 3)).phases.copy()
    phases[2, 1, 7] = (phases[2, 1, 7] + 1) % 3
    np.savetxt("x.csv", phases.reshape(9, -1), "%d", ",")
    found = cli("verify", "x.csv", "--json", status=1).json
    expected = golaykit.verify(phases, 3)
    assert (found["kind"], found["rows"], found["shift"]) == ("none", [0, 2], expected.shift)
    assert "rows 0 and 2 are not orthogonal" in cli("verify", "x.csv", status=1).out


def test_sequences_may_be_columns_blocks_or_separate_files(cli):
    code = golaykit.build(scrambled(4, 2))
    scipy.io.savemat("columns.mat", {"S": code.symbols()[0].T})
    assert verdict(cli, "columns.mat") == ("css", [4, 16], 4)
    blocks = ("\n".join("".join(map(str, row)) for row in rows) for rows in code.phases[:2])
    Path("blocks.txt").write_text("Two sets\n\n" + "\n\n".join(blocks))
    assert verdict(cli, "blocks.txt") == ("orthogonal-sets", [2, 4, 16], 4)
    Path("a.txt").write_text("1\n1\n1\n-1\n")
    Path("b.txt").write_text("Gb = [1 1 -1 1];")
    assert verdict(cli, "a.txt", "b.txt") == ("pair", [2, 4], 2)
    assert verdict(cli, "a.txt", status=1) == ("none", [4], 2)


def test_side_lobes_and_pmepr_are_reported(cli):
    Path("x.txt").write_text("+++-\n+++-\n")
    found = cli("verify", "x.txt", "--json", status=1).json
    assert (found["peak_sidelobe"], found["summed_sidelobe"], found["shift"]) == (1, 2, 1)
    assert found["pmepr"] == pytest.approx(1 + 4 / 27**0.5, rel=1e-5)


def test_a_zcz_set_has_its_zone_measured(cli):
    golaykit.run(CONFIGS / "zcz.toml", ".")
    found = cli("verify", "zcz.npy", "--json").json
    assert (found["kind"], found["zone"]) == ("zcz", 16)


def test_the_published_pairs_are_pairs(cli, shared):
    for path in sorted(shared.glob("golay/*_*.txt")):
        q = 2 if "binary" in path.name else 4
        assert verdict(cli, path) == ("pair", [2, int(path.stem.split("_")[1])], q)
    assert verdict(cli, shared / "golay/Ga128.txt", shared / "golay/Gb128.txt") == (
        "pair",
        [2, 128],
        2,
    )


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("1 1 1 -1\n1 1 -1\n", [], "has 3 entries, not 4"),
        ("1 1 1 -1\n1 1 -1 1\n1 1 O 1\n", [], "line 3: 'O' is not a number"),
        ("0 0 0 1\n0 0 2 0\n", ["--q", 2], "2 at [1, 2] is not a phase from 0 to 1"),
        ("1 1i\n1 -1i\n", ["--q", 2], "is not a root of unity for q = 2"),
        ("0 0\n0 1\n", ["--shape", "2x4"], "holds 4 symbols, and --shape asks for 8"),
        ("0 0\n0 1\n", ["--q", 1], "must be at least 2"),
    ],
)
def test_what_cannot_be_read_exits_with_2(text, flags, message, cli):
    Path("x.txt").write_text(text)
    assert message in cli("verify", "x.txt", *flags, status=2).err


@pytest.mark.parametrize("plugin", ["npy", "mat", "json", "coe", "readmemh", "c-header", "sigmf"])
def test_a_cut_off_file_is_refused(plugin, cli):
    result = golaykit.run(
        scrambled(4, 2) | {"sink": [{"plugin": plugin, "path": PATHS[plugin]}]}, "."
    )
    result.files[0].write_bytes(result.files[0].read_bytes()[:-160])
    assert result.files[0].stem in cli("verify", result.files[0], status=2).err


def test_a_faulty_code_never_passes_by_being_read_another_way(cli):
    pair = golaykit.build({"code": {"kind": "css"}, "golay": {"length": 32}}).symbols().real.copy()
    pair[:, 5] *= -1
    np.savetxt("columns.csv", pair.T, "%d", ",", header="Ga,Gb", comments="")
    assert verdict(cli, "columns.csv", status=1) == ("none", [2, 32], 2)
    assert "with --shape 32x2 the check passes" in cli("verify", "columns.csv", status=1).out
    code = golaykit.build(scrambled(4, 2)).phases
    np.save("turned.npy", np.where(np.arange(16) == 3, (code + 1) % 4, code))
    assert verdict(cli, "turned.npy", status=1) == ("none", [4, 4, 16], 4)
    twice = ["\n".join(" ".join(map(str, row)) for row in code[u]) for u in (0, 0, 2, 3)]
    Path("blocks.txt").write_text("".join(f"Set {u}\n{block}\n" for u, block in enumerate(twice)))
    assert verdict(cli, "blocks.txt", status=1) == ("none", [4, 4, 16], 4)
    Path("rows.txt").write_text("\n".join(twice))
    assert "rows 0 and 1 are not orthogonal" in cli("verify", "rows.txt").out


def test_a_record_applies_only_to_the_bytes_that_it_describes(cli):
    phases = golaykit.run(CONFIGS / "zcz.toml", ".").code.phases.copy()
    phases[1] = np.roll(phases[0], 3)
    np.save("zcz.npy", phases)
    found = cli("verify", "zcz.npy", "--json", status=1).json
    assert (found["kind"], found["zone"]) == ("none", 2)
    assert found["message"].startswith("not complementary")


@pytest.mark.parametrize(
    "text",
    [
        ",a,b\n0,1,1\n1,1,1\n2,1,-1\n3,-1,1",
        "n,a,b\n1,0,0\n2,0,0\n3,0,1\n4,1,0",
        "Seq 1,1,1,1,-1\nSeq 2,1,1,-1,1",
        "1. 1 1 1 -1\n2. 1 1 -1 1",
        "1) 0 0 0 1\n2) 0 0 1 0",
        "a = [1 1 ...\n 1 -1];\nb = [1 1 ...\n -1 1];",
        "a = [1, 1,\n 1, -1]\nb = [1, 1,\n -1, 1]",
        "[1 1 1\n -1]\n[1 1 -1\n 1]",
        "S = [1 1 1 -1\n 1 1 -1 1]",
        '{"a": {"0": 1, "1": 1, "2": 1, "3": -1}, "b": {"0": 1, "1": 1, "2": -1, "3": 1}}',
        '{"index": [0, 1, 2, 3], "data": [[1, 1], [1, 1], [1, -1], [-1, 1]]}',
    ],
)
def test_a_pair_is_a_pair_as_people_save_it(text, cli):
    Path("x.txt").write_text(text)
    assert verdict(cli, "x.txt") == ("pair", [2, 4], 2)


def test_other_containers_of_a_pair(cli):
    a, b = np.array([1.0, 1, 1, -1]), np.array([1.0, 1, -1, 1])
    cell = np.empty(2, object)
    cell[:] = a, b
    for variables in ({"s": {"a": a, "b": b, "name": "x"}}, {"c": cell}):
        scipy.io.savemat("x.mat", variables)
        assert verdict(cli, "x.mat") == ("pair", [2, 4], 2)
    Path("a.csv").write_text("I,Q\n1,0\n1,0\n-1,0\n")
    Path("b.csv").write_text("I,Q\n1,0\n0,1\n1,0\n")
    assert verdict(cli, "a.csv", "b.csv") == ("pair", [2, 3], 4)
    Path("x.txt").write_text("0001 0010\n0001 1101")
    assert verdict(cli, "x.txt") == ("pair", [2, 8], 2)


@pytest.mark.parametrize(
    "text",
    [
        "+++-\n++-+\n+j-j",
        "++-\n+i+",
        "a,b\n1,1\nca. 1,1\n1,-1\n-1,1\n1,1\n1,-1",
        "1 1 1 -1\n1 1 -1 1\n1 w w^2 w",
        "1,1,1,-1\n1,1,-1,1\n#N/A,#N/A,#N/A,#N/A",
        "% golaykit LaTeX, format 1\n00\n01",
    ],
)
def test_a_row_that_cannot_be_read_is_never_dropped(text, cli):
    Path("x.txt").write_text(text)
    assert "x.txt" in cli("verify", "x.txt", status=2).err
