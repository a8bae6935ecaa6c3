"""Complementary arrays, against their correlation summed element by element."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.signal

import golaykit
from golaykit import Claim, Code
from golaykit.testing import checks
from support import ROOT, chain, refusal, scrambled

SHAPES = list(itertools.product(range(1, 33), repeat=2))
PANEL = {"code": {"kind": "css"}, "construction": {"plugin": "golay-array", "shape": [12, 8]}}
FREE = {
    "code": {"kind": "css"},
    "construction": {"plugin": "free-phases", "shape": [4, 7], "bits": 6},
}


def summed(first, second):
    if first.ndim == 3:
        return sum(map(scipy.signal.correlate2d, first, second))
    return sum(
        scipy.signal.correlate(a, b, method="direct") for a, b in zip(first, second, strict=True)
    )


def side_lobe(sets):
    """The largest sum that should be 0, over the peak, of sets (K, N, *sides)."""
    worst = 0
    for a, b in itertools.combinations_with_replacement(range(len(sets)), 2):
        sums = summed(sets[a], sets[b]).ravel()
        sums[len(sums) // 2] -= sets[a].size * (a == b)
        worst = max(worst, np.abs(sums).max())
    return worst / sets[0].size


def values_of(code):
    arrays = np.exp(2j * np.pi / code.q * code.arrays())
    return arrays if len(code.shape) == 3 else arrays[None]


def ripple_db(pair):
    total = (np.abs(np.fft.fft2(pair, [8 * side for side in pair.shape[1:]])) ** 2).sum(axis=0)
    return 10 * np.log10(total.max() / total.min())


def reached(shapes):
    counts = dict.fromkeys(["four", "binary", "quaternary", "free"], 0)
    for shape in shapes:
        for name, size, q in (("four", 4, 2), ("binary", 2, 2), ("quaternary", 2, 4)):
            answer = golaykit.design(size, shape, q, top=1)
            if answer.status == "exact":
                values = values_of(golaykit.build(answer.config))
                assert values.shape == (1, size, *shape)
                assert side_lobe(values) < 1e-12, (shape, name)
                counts[name] += 1
        assert not (answer.approximate and answer.status == "exact")
        if answer.approximate:
            pair = np.array(golaykit.golay_pair(shape, exact=False))
            assert 20 * np.log10(side_lobe(pair[None])) <= answer.approximate.sidelobe_db < -90
            assert ripple_db(pair) < 0.01
        counts["free"] += answer.status == "exact" or bool(answer.approximate)
    return counts


def test_some_shapes_of_each_kind():
    shapes = [(1, 1), (1, 7), (12, 8), (3, 30), (26, 9), (7, 9), (14, 5), (10, 2), (6, 11)]
    assert reached(shapes) == {"four": 9, "binary": 2, "quaternary": 6, "free": 8}


@pytest.mark.exhaustive
def test_every_shape_up_to_32_by_32():
    assert reached(SHAPES) == {"four": 1024, "binary": 81, "quaternary": 408, "free": 799}


@pytest.mark.exhaustive
def test_large_panels():
    assert reached([(36, 64), (67, 65), (68, 63)]) == {
        "four": 3,
        "binary": 0,
        "quaternary": 1,
        "free": 2,
    }


@pytest.mark.parametrize(
    ("size", "sides", "q", "sets"),
    [
        (2, (6, 5, 4), 4, 2),
        (2, (3, 1, 10, 3), 4, 1),
        (3, (3, 9), 3, 3),
        (4, (7, 6), 2, 2),
        (4, (3, 1, 5), 2, 1),
        (4, (4, 4), 2, 4),
        (6, (3, 4), 4, 1),
        (6, (5, 2), 6, 1),
        (16, (3, 5, 7), 2, 1),
    ],
)
def test_other_sizes_and_more_axes(size, sides, q, sets):
    answer = golaykit.design(size, sides, q, sets)
    code = golaykit.build(answer.config)
    assert (answer.status, values_of(code).shape) == ("exact", (sets, size, *sides))
    assert side_lobe(values_of(code)) < 1e-12
    assert golaykit.verify(code).exact
    assert golaykit.verify(code.symbols()).ok


def test_every_length_has_a_pair_with_free_phases():
    for length in range(1, 65):
        pair = np.array(golaykit.golay_pair(length, exact=False))
        assert np.allclose(np.abs(pair), 1)
        assert side_lobe(pair[None]) < 10 ** (-90 / 20)
    assert np.array_equal(golaykit.golay_pair(12, exact=False), golaykit.golay_pair(12))
    assert np.allclose(np.array(golaykit.golay_pair(7, 64, exact=False)) ** 64, 1)
    assert "With exact=False" in refusal(golaykit.golay_pair, (32, 14))
    assert "no construction here" in refusal(golaykit.golay_pair, (7, 7), exact=False)
    assert "exists: row by row" in refusal(golaykit.golay_pair, (12, 8), 2)


@pytest.mark.parametrize("seed", range(30))
def test_the_verdict_on_any_arrays_is_that_of_the_definition(seed):
    rng = np.random.default_rng(seed)
    sides = [(2, 6), (6, 2), (3, 4), (4, 3), (2, 2, 3), (3, 2, 2)][seed % 6]
    source = (
        {"plugin": "golay", "length": 12}
        if seed % 5 == 0
        else {"plugin": "golay-array", "shape": list(sides)}
    )
    phases = golaykit.build({"construction": source}).phases.reshape(2, 2, *sides).copy()
    if seed % 2:
        phases.flat[rng.integers(phases.size)] ^= 1
    values = 1j ** phases.astype(int)
    gains = rng.uniform(1, 2) * np.exp(1j * rng.uniform())
    for report in (
        golaykit.verify(phases, 4, ndim=len(sides)),
        golaykit.verify(values, ndim=len(sides)),
        golaykit.verify(values=values * (2 + 1j), ndim=len(sides)),
        golaykit.verify(values=np.insert(values * gains, 0, 0, axis=2), ndim=len(sides)),
    ):
        assert report.ok == (side_lobe(values) < 1e-9)
    report = golaykit.verify(phases, 4, ndim=len(sides))
    if not report.ok:
        sums = summed(*values[list(report.rows)])
        assert sums[tuple(np.add(report.shift, sides) - 1)] == pytest.approx(report.value)
        assert abs(report.value) > 0.5
        assert f"at shift {report.shift}" in report.message


@pytest.mark.parametrize(("size", "sides"), [(2, [8, 4]), (4, [2, 8, 4]), (3, [9, 3])])
def test_a_chain_groups_its_digits_into_axes(size, sides):
    m = round(np.log(np.prod(sides)) / np.log(size))
    code = golaykit.build(scrambled(size, m, array=sides))
    assert code.arrays().shape == (size, size, *sides)
    assert side_lobe(values_of(code)) < 1e-12
    assert str(golaykit.verify(code)).startswith("proved exactly")
    first = golaykit.build(scrambled(size, m, array=sides, kind="sequence"))
    assert first.arrays().shape == tuple(sides)
    assert golaykit.verify(first).ok
    assert "code.array: an array of 3 x 5 has not" in refusal(
        golaykit.build, chain(2, 3, array=[3, 5])
    )


def test_a_false_claim_writes_nothing(tmp_path):
    sinks = [{"plugin": "npy", "path": "x.npy"}]
    lucky = {"code": {"kind": "css", "array": [12, 8]}, "golay": {"length": 96}}
    assert "at shift (" in refusal(golaykit.run, lucky, tmp_path, sinks=sinks)
    near = golaykit.build(FREE)
    level, sector = near.claim.sidelobe_db, {"array": (4, 7), "subarray": (2, 1)}
    for claim in (
        Claim(array=(4, 7), sidelobe_db=level - 0.2),
        Claim(array=(4, 7)),
        Claim(**sector),
    ):
        code = Code.from_phases(near.phases, near.q, claim=claim)
        assert "false" in refusal(golaykit.run, code, tmp_path, sinks=sinks)
    assert not list(tmp_path.glob("*"))
    assert "must be complementary" in refusal(
        golaykit.build, {"construction": {"plugin": "mate", "base": FREE["construction"]}}
    )
    for keys in (
        {"array": [8]},
        {"array": [2, 0]},
        {"sidelobe_db": 3},
        {"zone": 1, "array": [2, 2]},
    ):
        assert refusal(Claim, **keys)


def test_a_pair_with_free_phases_is_marked_in_every_output(tmp_path, cli):
    names = {
        "csv": "csv",
        "json": "json",
        "mat": "mat",
        "readmemh": "mem",
        "coe": "coe",
        "c-header": "h",
    }
    names |= {"latex": "tex", "sigmf": "sigmf-data", "report": "html", "plot": "svg", "npy": "npy"}
    sinks = [{"plugin": name, "path": f"x.{suffix}"} for name, suffix in names.items()]
    result = golaykit.run(
        FREE, "out", sinks=[*sinks, {"plugin": "csv", "path": "one.csv", "members": [1]}]
    )
    assert (result.verification.ok, result.verification.exact) == (True, False)
    assert result.code.pmepr_bound is None
    for path in [*result.files, result.record]:
        content = path.read_bytes()
        is_marked = b"not exact" in content or b"sidelobe_db" in content
        assert is_marked or path.suffix in (".npy", ".sigmf-data"), path
        assert b"proved" not in content
    for suffix in ("npy", "csv", "json", "mat", "mem", "h"):
        assert "NOT EXACT" in cli("verify", f"out/x.{suffix}").out
    Path("alone.json").write_bytes(Path("out/x.json").read_bytes())
    cli("verify", "alone.json", "--ndim", 2, status=1)
    again = golaykit.run(Code.from_phases(result.code.phases, 64, claim=result.code.claim), "more")
    assert golaykit.build(again.record).claim == result.code.claim


def test_design_never_puts_free_phases_in_place_of_an_exact_match(cli):
    answer = golaykit.design(2, (32, 14))
    assert answer.status == "no construction here"
    assert [each.sidelobe_db for each in answer.candidates] == [None] * len(answer.candidates)
    assert (answer.candidates[0].array, answer.candidates[-1].size) == ((32, 13), 4)
    cli("design", "--array", "32x14", "--free-phases", 8, "--write", "a.toml")
    assert "not exact" in Path("a.toml").read_text()
    assert (golaykit.build("a.toml").q, golaykit.build("a.toml").kind) == (256, "approximate")
    cli("design", "--array", "12x8", "--free-phases", 8, "--write", "b.toml")
    assert golaykit.verify(golaykit.build("b.toml")).exact
    assert (
        "not written"
        in cli("design", "--array", "7x7", "--free-phases", 8, "--write", "c.toml", status=1).out
    )
    out = cli("design", "--size", 2, "--array", "12x8", "--q", 2).out
    assert "impossible: row by row, the arrays would be sequences of length 96, and" in out
    assert "With another alphabet" in out
    assert "--array: must be sides" in cli("design", "--array", "12 by 8", status=2).err


def test_an_outsider_can_offer_arrays_and_cannot_pass_sequences_off_as_arrays():
    class Twice:
        """A pair, repeated."""

        def code(self):
            pair = golaykit.build(PANEL)
            return Code.from_phases(np.tile(pair.phases, (5, 1)), 4, claim=pair.claim)

        @classmethod
        def array_offers(cls, request):
            return [{}] * (request.size == 10 and request.length == 96)

    registry = golaykit.Registry().add_class("twice", Twice)
    assert golaykit.design(10, (12, 8), 4, registry=registry).candidates[0].construction == "twice"
    assert "twice" not in str(golaykit.design(10, (8, 12), 4, registry=registry))
    assert "twice" not in str(golaykit.design(10, 96, 4, registry=registry))
    for check in checks(Twice):
        check()


def test_a_sector_beam_has_the_pattern_of_its_subarray(tmp_path):
    base = {"plugin": "golay-array", "shape": [4, 6]}
    config = {
        "construction": {
            "plugin": "sector",
            "base": base,
            "phases": [[0, 1], [1, 2], [2, 3]],
            "q": 3 * 4,
        }
    }
    code = golaykit.run(config, tmp_path).code
    assert (code.kind, code.arrays().shape) == ("sector", (2, 2, 12, 12))
    total = (np.abs(np.fft.fft2(values_of(code)[0], (40, 40))) ** 2).sum(axis=0)
    small = np.exp(2j * np.pi / 12 * np.array([[0, 1], [1, 2], [2, 3]]))
    assert np.allclose(total, 48 * np.abs(np.fft.fft2(small, (40, 40))) ** 2)


def test_verify_reads_arrays_from_files(cli):
    pair = np.array(golaykit.golay_pair((4, 10)))
    false = golaykit.build(chain(4, 2, sets=2)).symbols()
    for values, status in ((pair, 0), (pair * np.where(np.arange(10) == 3, -1, 1), 1)):
        np.save("a.npy", values)
        scipy.io.savemat("a.mat", {"A": values[0], "B": values[1]})
        Path("a.json").write_text(json.dumps({"pair": values.tolist()}))
        rows = ["\n".join(" ".join(f"{v:g}" for v in row) for row in member) for member in values]
        Path("a.txt").write_text("\n\n".join(rows))
        Path("signs.txt").write_text(
            "\n\n".join(rows).replace("-1", "-").replace("1", "+").replace(" ", "")
        )
        Path("flat.txt").write_text("\n".join(rows))
        for name in ("a.npy", "a.mat", "a.json", "a.txt", "signs.txt", "flat.txt --shape 2x4x10"):
            found = cli("verify", *name.split(), "--ndim", 2, "--json", status=status).json
            assert (found["shape"], found["ndim"]) == ([2, 4, 10], 2)
            assert found["summed_sidelobe"] == pytest.approx(80 * side_lobe(values[None]))
    assert "--shape 2x12x8" in cli("verify", "flat.txt", "--ndim", 2, status=2).err
    pair = np.array(golaykit.golay_pair((3, 30)))
    np.save("pair.npy", pair)
    out = cli("verify", "pair.npy", status=1).out
    assert "taken as 2 sets of 3 sequences" in out
    assert "as 2 arrays of 3 x 30, with --ndim 2, the check passes" in out
    np.save("last.npy", np.moveaxis(pair, 0, 2))
    assert "members along the last axis" in cli("verify", "last.npy", "--ndim", 2, status=1).out
    np.save("sets.npy", false)
    assert side_lobe(false[None]) > 0.01
    assert "with --ndim 2, the check fails" in cli("verify", "sets.npy").out


def test_sinks_write_the_shape_and_the_record_supplies_it(cli):
    sinks = [{"plugin": name, "path": f"x.{name}"} for name in ("npy", "mat", "json", "csv")]
    sinks.append({"plugin": "csv", "path": "table.csv", "layout": "elements"})
    arrays = golaykit.run(PANEL, "out", sinks=sinks).code.arrays()
    assert arrays.shape == (2, 12, 8)
    assert np.array_equal(np.load("out/x.npy"), arrays)
    assert np.array_equal(scipy.io.loadmat("out/x.mat")["phases"], arrays)
    assert np.array_equal(json.loads(Path("out/x.json").read_text())["phases"], arrays)
    table = np.genfromtxt("out/table.csv", delimiter=",", names=True, dtype=int)
    assert np.array_equal(
        table["degrees"], 90 * arrays[table["member"], table["row"], table["column"]].astype(int)
    )
    for name in ("npy", "mat", "json", "csv"):
        assert "a Golay complementary pair of arrays" in cli("verify", f"out/x.{name}").out
    assert "a table in long form" in cli("verify", "out/table.csv", status=2).err


def test_the_picture_shows_the_patterns_and_their_ripple():
    figures = pytest.importorskip("matplotlib.figure")
    code = golaykit.build(FREE)
    axes = golaykit.plot.beam(code, figures.Figure().subplots(), spacing=(0.7, 0.5), floor_db=-200)
    first, _, total = (panel.images[0].get_array() for panel in axes.child_axes[:3])
    rows, columns = np.indices((4, 7))
    for elevation, azimuth in ((0, 0), (20, -35), (-60, 10)):
        up, side = np.radians([elevation, azimuth])
        path = 0.7 * rows * np.sin(up) + 0.5 * columns * np.cos(up) * np.sin(side)
        field = (values_of(code)[0, 0] * np.exp(2j * np.pi * path)).sum()
        assert first[elevation + 90, azimuth + 90] == pytest.approx(
            10 * np.log10(abs(field) ** 2 / 28)
        )
    assert f"{np.ptp(total):.3f} dB" in axes.get_title()
    assert np.ptp(total) == pytest.approx(ripple_db(values_of(code)[0]), rel=0.1)
    assert "spacing: must be" in refusal(golaykit.plot.beam, code, spacing=0)


@pytest.mark.parametrize("name", ["panel", "free", "sector"])
def test_stored_arrays_are_made_again_and_verified(name, tmp_path):
    folder = ROOT / "tests" / "stored" / "arrays-v1"
    for path in golaykit.run(folder / f"{name}.record.json", tmp_path).files:
        assert path.read_bytes() == (folder / path.name).read_bytes()
        assert golaykit.verify_file(folder / path.name).ndim == 2
        assert golaykit.verify_file(folder / path.name).ok
