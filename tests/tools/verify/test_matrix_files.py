import contextlib
import io
import json
import random

import numpy as np
import pytest
import scipy.io

import golaykit
import slow
from golaykit_tools.verify.reading.matrices import read_matrices
from support import chain, refusal

# Not symmetric, so that a transposed reading shows.
H4 = [[0, 0, 0, 1], [0, 1, 0, 0], [0, 1, 1, 1], [0, 0, 1, 0]]
F4 = [[0, 0, 0, 0], [0, 2, 0, 2], [0, 1, 2, 3], [0, 3, 2, 1]]
F3 = [[0, 0, 0], [0, 1, 2], [0, 2, 1]]
SIGNS = 1 - 2 * np.array(H4)
PLAIN = "1 1 1 -1\n1 -1 1 1\n1 -1 -1 -1\n1 1 -1 1\n"


def read(tmp_path, content, name="m.txt", **options):
    path = tmp_path / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    matrix = golaykit.read_matrix(path, **options)
    return matrix.phases.tolist(), matrix.q


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "+++-\n+-++\n+---\n++-+",
        "+ + + -\n+ - + +\n+ - - -\n+ + - +\n",
        "1 1 1 -\n1 - 1 1\n1 - - -\n1 1 - 1\n",
        "111-\n1-11\n1---\n11-1\n",
        "Mine\n----\na +++-\nb +-++\nc +---\nd ++-+\n",
        "Columns 1 through 3\n\n1 1 1\n1 -1 1\n1 -1 -1\n1 1 -1\n\n Column 4\n\n-1\n1\n-1\n1\n",
        "[1 1 ...\n1 -1; 1 -1 1 1\n1 -1 -1 -1; 1 1 -1 1]",
        "0001\n0100\n0111\n0010\n",
        "Hadamard matrix of order 4\n==========================\n\n# a comment\n"
        + PLAIN
        + "\nEnd.\n",
        "Order 4\n-------\n+++-\n+-++\n\n+---\n++-+ % the last\n",
        "4 4\n" + PLAIN,
        PLAIN.replace("\n", " checked\n"),
        PLAIN.replace("1", "\uff11"),
        "BH(4,2)\nq = 2\n" + PLAIN,
        PLAIN.replace("\n", "\n\n"),
        PLAIN.replace(" ", ";"),
        PLAIN.replace(" ", "\t").replace("-", "\u2212"),
        PLAIN.replace("1", "1,0").replace(" ", ";"),
        PLAIN.replace("1", "1.000e+00").replace(" ", ", "),
        PLAIN.replace("1", "0.5"),
        "a,b,c,d\n" + PLAIN.replace(" ", ","),
        "chip 1,chip 2,chip 3,chip 4\n" + PLAIN.replace(" ", ","),
        "0,1,2,3\n" + PLAIN.replace(" ", ","),
        ",0,1,2,3\n0,1,1,1,-1\n1,1,-1,1,1\n2,1,-1,-1,-1\n3,1,1,-1,1\n",
        "".join(f"r{i}: {line}\n" for i, line in enumerate(PLAIN.splitlines())),
        '"1","1","1","-1"\n"1","-1","1","1"\n"1","-1","-1","-1"\n"1","1","-1","1"\n',
        "H = [1 1 1 -1; 1 -1 1 1; 1 -1 -1 -1; 1 1 -1 1];",
        "H = [\n" + PLAIN + "];\n",
        "{{1,1,1,-1},{1,-1,1,1},\n{1,-1,-1,-1},{1,1,-1,1}}",
        str(SIGNS),
        repr(SIGNS),
        "[[1 1\n 1 -1]\n[1 -1\n 1 1]\n[1 -1\n -1 -1]\n[1 1\n -1 1]]",
        "[ 1  1| 1 -1]\n[ 1 -1| 1  1]\n[-----+-----]\n[ 1 -1|-1 -1]\n[ 1  1|-1  1]\n",
        "\\begin{pmatrix}\n"
        + PLAIN.replace(" ", " & ").replace("\n", " \\\\\n")
        + "\\end{pmatrix}",
        "E B 8 D\n",
        PLAIN.replace("1", "1."),
        "H = [" + PLAIN.replace(" ", ",") + "]",
        "[[1 1 1 -]\n [1 - 1 1]\n [1 - - -]\n [1 1 - 1]]",
        "".join(f"row{i} ({line})\n" for i, line in enumerate(PLAIN.splitlines())),
        "Saved 2024-05-01 12:30:00\nH = [" + PLAIN + "]",
        "BH1442" + "0001010001110010",
        json.dumps(SIGNS.tolist()),
        json.dumps({"name": "mine", "q": 2, "phases": H4}),
        json.dumps(["+++-", "+-++", "+---", "++-+"]),
    ],
)
def test_a_binary_matrix_reads_the_same_in_every_layout(text, tmp_path):
    assert read(tmp_path, text) == (H4, 2)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_change_nothing(encoding, end, tmp_path):
    text = ("Matrice de Sz\u00f6ll\u00f6si\n" + PLAIN).replace("\n", end)
    assert read(tmp_path, text.encode(encoding)) == (H4, 2)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 1 1 1\n1 -1 1 -1\n1 1i -1 -1i\n1 -1i -1 1i\n", (F4, 4)),
        ("1,1,1,1\n1,-1,1,-1\n1,j,-1,-j\n1,-I,-1,I\n", (F4, 4)),
        (str(slow.symbols(F4, 4).round(3)), (F4, 4)),
        (str(slow.symbols(F4, 4) / 2), (F4, 4)),
        (str(slow.symbols(F3, 3)), (F3, 3)),
        (str(slow.symbols(F3, 3).tolist()), (F3, 3)),
        ("1 1 1\n1 -0.5+0.87i -0.5-0.87i\n1 -0.5-0.87i -0.5+0.87i", (F3, 3)),
        (
            "1 1 1\n1.0 + 0.0i -0.5000 + 0.8660i -0.5000 - 0.8660i\n1 -.5 - .866i -.5 + .866i",
            (F3, 3),
        ),
        ("1;1;1\n1;-0,5+0,87i;-0,5-0,87i\n1;-0,5-0,87i;-0,5+0,87i", (F3, 3)),
        ("0 0 0\n0 1 2\n0 2 1", (F3, 3)),
        ("(1,0) (1,0)\n(0,1) (0,-1)", ([[0, 0], [1, 3]], 4)),
        ("{{1/2, 1/2}, {I/2, 1.2*^-16 - 0.5*I}}", ([[0, 0], [1, 3]], 4)),
        ("0 0 0\n0 1 -1\n0 -1 1", (F3, 3)),
        ("0 0\n0 2", ([[0, 0], [0, 2]], 4)),
    ],
)
def test_the_alphabet_is_inferred(text, expected, tmp_path):
    assert read(tmp_path, text) == expected


@pytest.mark.parametrize(("size", "scale"), [(64, 1), (7, 7**-0.5), (16, 1e-3)])
def test_five_significant_digits_are_enough(size, scale, tmp_path):
    phases = np.outer(range(size), range(size)) % size
    rows = (
        ",".join(f"{z.real:.5g}{z.imag:+.5g}i" for z in row)
        for row in scale * slow.symbols(phases, size)
    )
    assert read(tmp_path, "\n".join(rows)) == (phases.tolist(), size)


def test_binary_containers_are_read(tmp_path):
    arrays = (SIGNS, np.asfortranarray(SIGNS).astype(">f8"), np.array(H4, bool), SIGNS + 0j)
    for array in arrays:
        np.save(tmp_path / "m.npy", array)
        np.savez_compressed(tmp_path / "m.npz", h=array)
        for name in ("m.npy", "m.npz"):
            assert golaykit.read_matrix(tmp_path / name).phases.tolist() == H4
    # Reading a MAT-file starts a process, so one file holds them all.
    variables = {f"H{number}": array for number, array in enumerate(arrays)}
    scipy.io.savemat(tmp_path / "m.mat", variables | {"note": "text", "n": 4})
    assert [matrix.phases.tolist() for matrix in read_matrices(tmp_path / "m.mat")] == [H4] * 4


def test_index_chooses_among_several(tmp_path):
    text = "First\n" + PLAIN + "\nSecond\n0 0 0\n0 1 2\n0 2 1\n"
    assert read(tmp_path, text, index=1) == (F3, 3)
    assert "holds 2 matrices; choose one, from 0 to 1" in refusal(read, tmp_path, text)
    assert "there is no 2" in refusal(read, tmp_path, text, index=2)
    scipy.io.savemat(tmp_path / "m.mat", {"H": np.stack([SIGNS.T, SIGNS], axis=2)})
    assert golaykit.read_matrix(tmp_path / "m.mat", 1).phases.tolist() == H4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no rows"),
        ("1 w\nw 1\n\n1 1\n1 -1", "line 1: 'w' is not a number"),
        ("H = -[1 1; 1 -1]", "arithmetic before a bracket"),
        ("0 1.571\n1.571 3.142", "not angles or amplitudes"),
        pytest.param("-" * 5000 + "x", "holds no rows", id="long-rule"),
        (PLAIN.replace("-1", "minus", 1), "line 1: 'minus' is not a number"),
        ("#N/A,1,1,-1\n" + PLAIN[9:], "line 1: '#N/A' is not a number"),
        (PLAIN.replace("-1", "(1)"), "'(1)' is not a number"),
        ("FF F0 CC C3 AA A5 99 9?\nFF F0 CC C3 AA A5 99 96", "line 1: it looks like a matrix"),
        ("1 1 1 1\n1 -1 1 -1\n1 1 -1 -1\n1 1 1 -1\n", "rows 0 and 3 are not orthogonal"),
        (PLAIN.replace("1 -1 1 1", "1 -1 l 1"), "line 2: 'l' is not a number"),
        (PLAIN.replace("1 -1 1 1", "l -1 1 1"), "line 2"),
        (PLAIN.replace("1 -1 1 1", "1 -1 1"), "line 2 has 3 entries, not 4"),
        (PLAIN.replace("1 -1 1 1", "1,-1,,1"), "line 2 has an empty cell"),
        (PLAIN.replace("1 -1 1 1", "1 -1 nan 1"), "the entry at [1, 2] is nan"),
        ("+++-\n+-x+\n+---\n++-+", "line 2: '+-x+' is not a row"),
        (PLAIN[:-9], "not square: 3 rows of 4"),
        ("1 1\n1 -0.5", "does not have the modulus 1"),
        ("1 1\n0.99+0.14i 0.54+0.84i", "read as complex values"),
        ("[[1, 1], [1, -1]", "cut off"),
        pytest.param("[" * 100_000, "nesting of brackets", id="deep"),
        ('{"phases": [[0, 0], [0, 1]], "format_version": 2}', "format version 2"),
        ("BH1442000101000111001\nBH14420001010001110010", "line 1: it looks like a matrix"),
    ],
)
def test_a_doubtful_file_is_refused_with_the_cause(text, message, tmp_path):
    assert message in refusal(read, tmp_path, text)
    assert "m.txt" in refusal(read, tmp_path, text)


def test_two_butson_readings_ask_for_q(tmp_path):
    text = "0 9\n9 0\n"
    assert "Butson for q = 12 and for q = 36; give q" in refusal(read, tmp_path, text)
    assert read(tmp_path, text, q=12) == ([[0, 9], [9, 0]], 12)


@pytest.mark.parametrize("place", [128, 145, 176, 177])
def test_a_damaged_mat_file_gets_a_message_even_if_scipy_crashes(place, tmp_path):
    stream = io.BytesIO()
    scipy.io.savemat(stream, {"H": SIGNS})
    content = bytearray(stream.getvalue())
    content[place] = 0x7B
    assert "not a readable MATLAB file" in refusal(read, tmp_path, bytes(content))


def test_a_pickle_is_never_loaded(tmp_path):
    np.save(tmp_path / "m.npy", np.array([[{}, {}], [{}, {}]]))
    assert "holds object, not numbers" in refusal(golaykit.read_matrix, tmp_path / "m.npy")


@contextlib.contextmanager
def refusing_without_a_crash():
    try:
        yield
    except golaykit.GolaykitError as error:
        if isinstance(error, golaykit.PluginError):
            raise


def test_damaged_files_give_a_matrix_or_a_message(tmp_path):
    rng, npy = random.Random(0), io.BytesIO()
    np.save(npy, SIGNS)
    texts = [
        PLAIN,
        str(slow.symbols(F3, 3)),
        json.dumps({"q": 2, "phases": H4}),
        "a = [1 1 ...\n1 -1]'; int b[4] = {0x1, 1.0f, -(1), 1};",
        "n,a,b\n0,1,1\n1,1,-1",
        "E B 8 D",
        "+-\n++",
    ]
    seeds = [npy.getvalue(), *(text.encode() for text in texts)]
    path, read_back = tmp_path / "m.dat", 0
    for _ in range(400):
        content = bytearray(rng.choice(seeds))
        for _ in range(rng.randrange(1, 4)):
            place = rng.randrange(len(content) + 1)
            content[place : place + rng.randrange(3)] = rng.choices(
                b'01-+,;[]{}\n .ije\x00\xff"', k=rng.randrange(3)
            )
        path.write_bytes(content)
        with refusing_without_a_crash():
            golaykit.verify_file(path)
        with refusing_without_a_crash():
            matrix = golaykit.read_matrix(path)
            assert slow.is_butson(matrix.phases, matrix.q)
            read_back += 1
    assert read_back > 10


def test_every_published_matrix_gives_a_complete_code(shared):
    files = sorted([*shared.glob("hadamard/*"), *shared.glob("butson/*")])
    assert len(files) == 16
    for path in files:
        for index in range({"had16.txt": 5, "BH-9-3.txt": 3}.get(path.name, 1)):
            code = golaykit.build(chain({"plugin": "file", "path": path, "index": index}, 2))
            assert golaykit.verify(code).ok
            assert code.q == (int(path.stem[-1]) if path.parent.name == "butson" else 2)


def test_one_code_mixes_the_five_classes_of_order_16(shared):
    files = [{"plugin": "file", "path": shared / "hadamard" / f"had.16.{k}.txt"} for k in range(5)]
    links = [{"index": k, "matrix": file} for k, file in enumerate(files)]
    code = golaykit.build({"code": {"m": 4}, "link": links})
    assert code.shape == (16, 16, 65536)
    assert golaykit.verify(code).ok
