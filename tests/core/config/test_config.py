import copy
import random

import numpy as np
import pytest
import tomli

import golaykit
from golaykit._config.save import toml_text
from support import CONFIGS, chain, dft, field, refusal, save, scrambled

BASE = chain(5, 2)


def poly(text):
    return {"plugin": "polynomial", "poly": text}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cod": {}}, "cod: unknown key; did you mean 'code'?"),
        ({"code": {"m": 2, "lineer": "x0"}}, "code.lineer: unknown key; did you mean 'linear'?"),
        ({"code": {}}, "code.m: is missing"),
        ({"code": {"m": "3"}}, "code.m: must be an integer, not the text '3'"),
        ({"code": {"m": 3.0}}, "code.m: must be an integer, not 3.0"),
        ({"code": {"m": True}}, "code.m: must be an integer, not true"),
        ({"code": {"m": 0}}, "code.m: must be at least 1, not 0"),
        ({"code": {"m": 30}}, "code.m: the length is 5^30 = 931,322,574,615,478,515,625, above"),
        ({"code": {"m": 10**12}}, "code.m: the length is at least 2^1000000000000"),
        ({"code": {"m": 20}}, "code: the number of symbols to check is 2,384,185,791,015,625"),
        ({"code": {"m": 2, "kind": "CCC"}}, 'code.kind: must be "sequence" or "css" or "ccc"'),
        ({"code": {"m": 2, "q": 4}}, "code.q: 4 cannot hold matrix, whose alphabet is 5"),
        ({"code": {"m": 2, "q": 5 * 10**6}}, "code.q: the alphabet size is 5,000,000, above"),
        ({"code": {"m": 2, "linear": "x0*x1"}}, "code.linear: the term x0*x1 joins stages 0 and 1"),
        ({"code": {"m": 2, "linear": "x2"}}, "code.linear: unknown variable x2"),
        ({"code": {"m": 2, "linear": [[0] * 5]}}, "code.linear: needs m = 2 tables of 5 values"),
        (
            {"code": {"m": 1, "linear": [[0, 0, 0, 0, 5]]}},
            "code.linear: 5 at [0, 4] is not a phase",
        ),
        ({"code": {"m": 2, "variable_order": [1, 1]}}, "code.variable_order: not a permutation"),
        ({"code": {"m": 2, "variable_order": [1, 2]}}, "1 maps to 2, outside 0 to 1"),
        (
            {"code": {"m": 2, "variable_order": [0]}},
            "code.variable_order: has 1 entries; give m = 2",
        ),
        (
            {"matrix": {"plugin": "dtf"}},
            "matrix.plugin: there is no matrix plugin 'dtf'; did you mean 'dft'?",
        ),
        ({"matrix": {"plugin": "npy"}}, "that is a sink plugin"),
        ({"matrix": {"size": 5}}, "matrix: needs the key 'plugin'"),
        ({"matrix": {"plugin": 5}}, "matrix.plugin: must name a matrix plugin, not 5"),
        ({"matrix": {"plugin": "dft"}}, "matrix.size: is missing"),
        (
            {"matrix": {"plugin": "dft", "szie": 5}},
            "matrix.szie: unknown key; did you mean 'size'?",
        ),
        (
            {"matrix": dft(10**6)},
            "matrix.size: the matrix's order is 1,000,000, above the limit of 4,096",
        ),
        ({"matrix": {"plugin": "m-sequence", "n": 24}}, "matrix: the matrix's order is 16,777,216"),
        ({"matrix": field(2, 2) | {"modulus": "x^2+1"}}, "matrix.modulus: x^2 + 1 is reducible"),
        (
            {"matrix": {"plugin": "table", "q": 2, "phases": [[0, 0], [1, 1]]}},
            "matrix.phases: not a Butson",
        ),
        ({"matrix": {"plugin": "file", "path": "no.txt"}}, "matrix.path: no.txt: cannot read it"),
        (
            {"link": [{"index": 1, "left": poly("x^2")}]},
            "link[0].left.poly: x^2 is not a permutation of GF(5): 2 and 3 both map to 4",
        ),
        ({"link": [{"index": 3}]}, "link[0].index: the links are 0 to m = 2"),
        ({"link": [{"index": 1}, {"index": 1}]}, "link[1].index: link 1 is given twice"),
        (
            {"link": [{"index": 1, "matrix": dft(4)}]},
            "link[0].matrix: has order 4, but matrix has order 5",
        ),
        ({"link": {"index": 1}}, "write [[link]] with two brackets"),
        ({"matrix": dft(6), "permutation": poly("x")}, "the order 6 is not a prime power"),
        ({"sink": [{"plugin": "npy"}]}, "sink[0].path: is missing"),
        (
            {"sink": [{"plugin": "npy", "pth": "a"}]},
            "sink[0].pth: unknown key; did you mean 'path'?",
        ),
        (
            {"sink": [{"plugin": "npy", "path": "../a.npy"}]},
            "sink[0].path: '../a.npy' is outside the output folder",
        ),
        ({"sink": [{"plugin": "npy", "path": "/a.npy"}]}, "is outside the output folder"),
        ({"sink": [{"plugin": "npy", "path": "..\\a.npy"}]}, "is outside the output folder"),
        ({"sink": [{"plugin": "npy", "path": ""}]}, "does not name a file"),
        (
            {"sink": [{"plugin": "npy", "path": "a"}, {"plugin": "csv", "path": "./a"}]},
            "also the path of sink[0]",
        ),
        (
            {"sink": [{"plugin": "npy", "path": "a", "rows": [5]}]},
            "sink[0].rows: 5 is outside 0 to 4",
        ),
        (
            {"sink": [{"plugin": "npy", "path": "a", "values": "signs"}]},
            "sink[0].values: signs need q = 2",
        ),
    ],
)
def test_bad_input_gets_one_message_with_file_key_and_cause(change, message, cli, tmp_path):
    result = cli("run", save("bad.toml", BASE | change), status=2)
    assert result.err.startswith("error: bad.toml: ")
    assert message in result.err
    assert (result.err.count("\n"), result.out) == (1, "")
    assert [path.name for path in tmp_path.iterdir()] == ["bad.toml"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"[matrix]\nplugin = dft\n", "line 2 is not valid TOML"),
        ("[matrix]\nplugin = \u201cdft\u201d\n".encode(), "use straight quotes"),
        (b'[matrix]\npath = "C:\\Users\\h.txt"\n', "write a path with /"),
        (b'[matrix]\npath = "caf\xe9.txt"\n', "save the file as UTF-8"),
        (b"\x93NUMPY\x01\x00", "is not valid TOML"),
        pytest.param(b"a = " + b"[" * 5000, "nested too deeply", id="deep"),
        (b'{"format": "golaykit-run-record", "format_version": 9}', "reads run records up to 1"),
    ],
)
def test_a_file_that_is_no_config_says_why(content, message, tmp_path):
    (tmp_path / "c.toml").write_bytes(content)
    assert message in refusal(golaykit.build, tmp_path / "c.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_configs_saved_on_windows_read_like_clean_ones(encoding, tmp_path):
    clean = CONFIGS / "quinary-ccc.toml"
    text = "# caf\u00e9\n" + clean.read_text()
    (tmp_path / "c.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert np.array_equal(golaykit.build(tmp_path / "c.toml").phases, golaykit.build(clean).phases)


def test_the_quinary_example_is_its_formula():
    u, v, x2, x1, x0 = np.indices((5,) * 5)
    f = x0**3 * x1**3 + 2 * x1 * (x2**3 + 3 * x2**2 + 3 * x2) + x0**2 + 3 * x1 + 1
    expected = (f + u * x0**3 + v * x2**3).reshape(5, 5, 125) % 5
    assert np.array_equal(golaykit.build(CONFIGS / "quinary-ccc.toml").phases, expected)


def test_the_seed_alone_decides_what_is_random():
    first, again, other = (golaykit.build(scrambled(5, 3, seed)).phases for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_building_leaves_the_caller_s_dict_alone():
    config = scrambled(4, 2) | {"sink": [{"plugin": "npy", "path": "a.npy"}]}
    before = copy.deepcopy(config)
    golaykit.build(config)
    assert config == before


def test_permutations_use_the_field_of_their_link_s_matrix():
    gf8 = golaykit.Field(2, 3, "x^3 + x^2 + 1", ["a", "a^2", "a^4"])
    matrix = field(2, 3) | {"modulus": gf8.modulus, "basis": list(gf8.basis)}
    config = chain(matrix, 2, kind="sequence") | {"link": [{"index": 1, "left": poly("a*x^3 + 1")}]}
    y1, y0 = gf8.elements[np.indices((8, 8)).reshape(2, -1)]
    left = gf8.add(gf8.multiply(2, gf8.power(y0, 3)), 1)
    assert np.array_equal(golaykit.build(config).phases, gf8.trace(gf8.multiply(left, y1)))


def test_any_value_in_any_place_gives_a_code_or_a_message():
    rng = random.Random(0)
    names = [
        "quinary-ccc",
        "theorem-6",
        "product",
        "zcz",
        "subfield",
        "kronecker",
        "table",
        "hardware",
    ]
    configs = [tomli.loads((CONFIGS / f"{name}.toml").read_text()) for name in names]
    values = [
        -1,
        0,
        1,
        2,
        10**30,
        1.5,
        float("nan"),
        True,
        "",
        "random",
        "x",
        [],
        [[]],
        [1],
        ["a"],
        {},
        [{}],
    ]
    built = 0
    for _ in range(1500):
        holder = config = copy.deepcopy(rng.choice(configs))
        while True:
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not (holder[key] and isinstance(holder[key], dict | list)) or rng.random() < 0.15:
                break
            holder = holder[key]
        holder[key] = rng.choice(values)
        try:
            built += golaykit.build(config).length > 0
        except golaykit.GolaykitError as error:
            assert " raised " not in str(error), config  # noqa: PT017
    assert built > 50


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("*.toml")), ids=lambda path: path.stem)
def test_a_saved_config_reads_back_the_same(path):
    config = tomli.loads(path.read_text())
    assert tomli.loads(toml_text(config, 'a "comment"\non two lines')) == config
