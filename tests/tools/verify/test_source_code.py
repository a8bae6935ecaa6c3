"""Sequences in programs, written as public MATLAB, C, Python and HDL files write them."""

import io

import pytest

import golaykit
from support import refusal

A, B = [1, 1, 1, -1, 1, 1, -1, 1] * 2, [1, 1, 1, -1, 1, 1, -1, 1] * 2
A[12:], B[8:] = [-1, -1, 1, -1], [-1, -1, -1, 1, 1, 1, -1, 1]
LONG_A, LONG_B = A + B, A + [-value for value in B]

PROGRAMS = {
    "switch.m": """function [Ga, Gb] = golay(n)
        check(~any(n == [16 32 64]), 'golay:length');
        switch n
          case 16
            Ga = [<a spaces>].';
            Gb = [<b spaces>].';
          otherwise % 32
            Ga = [<A spaces>].';
            Gb = [<B spaces>].';
        end
        Ga = complex(Ga);""",
    "script.m": """clear; close all;
        Ga_16 = [<a commas>];
        Gb_16 = [<b commas>];
        D_16 = [1, 8, 2, 4];
        W_16 = [-1, -1, +1, -1];
        Gu = [-Gb_16, -Ga_16];
        h = [0.25, 0.25, 0.25, 0, 0];
        h = h / sum(h);
        axis([0 1 -1 1]); title('Ga''s peak');""",
    "streams.m": """Ga = [<a spaces>; <a spaces>; <a spaces>];
        Gb = [<b spaces>\n<b spaces>\n<b spaces>];
        Ga = Ga(stream,:).';""",
    "cells.m": """Ga{1} = [<a spaces>]; Gb{1} = [<b spaces>];
        Ga{2} = [<A spaces>]; Gb{2} = [<B spaces>];""",
    "apart.m": """if n == 16, Ga = [<a spaces>]; else, Ga = [<A spaces>]; end
        if n == 16, Gb = [<b spaces>]; else, Gb = [<B spaces>]; end""",
    "bits.m": "a = 1 - 2*('<a bits>' - '0');\nb = (-1).^('<b bits>' - '0');",
    "table.py": '"""Not [1, 1, 1, 1]."""\n'
    "PAIRS = {16: ([<a commas>], [<b commas>]), 32: ([<A commas>], [<B commas>])}",
    "return.py": "def pair():\n    return [<a commas>], [<b commas>]\n",
    "words.py": "GA = 0x<a hex>\nGB = 0x<b hex>\nMASK = 0xFF\n",
    "main.c": """#define N 16
        /* {1, 1, 1, 1} */
        const signed char ga[N] = {<a commas>};
        const signed char gb[N] =
        {<b commas>};
        int main(void) { int sum[4] = {0}; for (int i = 0; i < N; i++) { f(ga[i]); } }""",
    "flat.c": "int g[2][16] = {<a commas>,\n<b commas>};",
    "macros.h": "#define GA { \\\n<a commas> }\n#define GB {<b commas>}",
    "vector.cpp": "namespace g {\nconst std::vector<int> a{<a commas>};\n"
    "std::array<int, 16> b = {{<b commas>}};\n}",
    "matrix.r": "m <- matrix(c(<a commas>,\n<b commas>), nrow = 2, byrow = TRUE)",
    "arrays.f90": "integer :: a(16) = (/ <a commas> /)\ninteger :: b(16) = [<b commas>]",
    "rom.v": """module rom #(parameter W = 8) (input clk, output reg [15:0] o);
        localparam [15:0] GA = 16'h<a hex>;
        localparam [15:0] GB = 16'b<b bits>;
        localparam IDLE = 2'b00;
        always @(posedge clk) if (rst) o <= 16'h0000; else o <= {o[14:0], 1'b0};
        endmodule""",
    "package.vhd": """-- (1, 1, 1, 1)
        constant GA : std_logic_vector(15 downto 0) := x"<a hex>";
        constant GB : std_logic_vector(0 to 15) :=
            "<b bits>";
        signal s : std_logic_vector(7 downto 0) := (others => '0');""",
    "rom.mif": "WIDTH=16; DEPTH=2; -- words\nCONTENT BEGIN\n0 : <a hex>;\n1 : <b hex>;\nEND;",
    "rom.coe": "; two words\nMEMORY_INITIALIZATION_RADIX = 2;\n"
    "Memory_Initialization_Vector =\n<a bits>,\n<b bits>;",
}


def written(name, template, b=B):
    for key, row in {"a": A, "b": b, "A": LONG_A, "B": LONG_B}.items():
        bits = "".join("0" if value > 0 else "1" for value in row)
        forms = {"commas": str(row)[1:-1], "spaces": " ".join(map(str, row)), "bits": bits}
        for form, text in (forms | {"hex": f"{int(bits, 2):04X}"}).items():
            template = template.replace(f"<{key} {form}>", text)
    stream = io.StringIO(template)
    stream.name = name
    return stream


@pytest.mark.parametrize("name", PROGRAMS)
def test_the_pairs_of_a_program_are_found(name):
    result = golaykit.verify_file(written(name, PROGRAMS[name]))
    expected = [(2, 16)] * (3 if name == "streams.m" else 1) + [(2, 32)] * ("<A" in PROGRAMS[name])
    assert (result.ok, result.exact) == (True, True)
    assert [group.shape for group in result.groups] == expected
    assert not golaykit.verify_file(written(name, PROGRAMS[name], [*B[:5], -B[5], *B[6:]]))


def test_the_other_arrays_of_a_program_are_listed_with_their_lines():
    result = golaykit.verify_file(written("x.m", PROGRAMS["script.m"]))
    reasons = {part.line: part.reason for part in result.skipped}
    assert sorted(reasons) == [1, 4, 5, 6, 7, 8, 9]
    assert reasons[5] == "the weights or delays of a generator"


@pytest.mark.parametrize(
    ("name", "rest", "message"),
    [
        ("x.m", "b(3) = -1;", "line 3: this line changes 'b'"),
        ("x.m", "b = fliplr(b);", "line 3: this line changes 'b'"),
        ("x.py", "b.append(1)", "line 3: this line changes 'b'"),
        ("x.m", "c = fliplr([1 1 1 -1]);", "line 3: 'fliplr' is not understood"),
        ("x.m", "c = [1 1 w -1];", "line 3: 'w' is not understood"),
        ("x.py", "c = [1, 1, 1, -1] * 2", "line 3: '*' is not understood"),
        ("x.py", "c = [1, 1 -1, 1, 1]", "line 3: '-' is not understood"),
        ("x.txt", "c = [1 1 1 ... 1 1 -1]", "line 3: '...' is not understood"),
        ("x.c", "u8 c[] = {0x12, 0xG2};", "line 3: '0xG2' is not understood"),
        ("x.c", "cf c[] = {cf32(1, 0), cf32(0, 1), cf32(1, 0), w};", "line 3: 'w' is not"),
        ("x.c", "int c[5] = {1, 1, 1, -1};", "line 3: 'c' does not have the 5 entries"),
        ("x.m", "barker = [1 1 1 -1 1];", "line 3: 'barker' belongs to no set"),
        ("x.txt", "1 1 1 -1", "line 3: these numbers stand outside any list"),
    ],
)
def test_code_that_could_be_data_is_refused_with_the_way_out(name, rest, message):
    program = f"a = [<a commas>];\nb = [<b commas>];\n{rest}"
    text = refusal(golaykit.verify_file, written(name, program))
    assert message in text
    assert "--skip-lines 3" in text
    result = golaykit.verify_file(written(name, program), skip_lines=[3])
    assert (result.ok, result.skipped[-1].line) == (True, 3)


@pytest.mark.parametrize("change", ["G(2,3) = -1;", "G(2,:) = -G(1,:);", "G = G(:,1:12);"])
def test_a_change_to_an_array_that_was_set_row_by_row_is_refused(change):
    program = f"G(1,:) = [<a spaces>];\nG(2,:) = [<b spaces>];\n{change}"
    assert "line 3: this line changes 'G'" in refusal(golaykit.verify_file, written("x.m", program))


def test_names_pick_the_sets():
    program = PROGRAMS["cells.m"] + "\nc = [1 1 w -1];"
    result = golaykit.verify_file(written("x.m", program), name="G?{2}")
    assert [(group.name, group.shape) for group in result.groups] == [("Ga{2}, Gb{2}", (2, 32))]
    text = refusal(golaykit.verify_file, written("x.m", program), name="Gx")
    assert "there is no name 'Gx'; choose from Ga{1}, Gb{1}" in text


@pytest.mark.parametrize(
    "text", ['a = "0002"; b = "0020"; c = "213"', '{"a": "0002", "b": "0020", "c": "213"}']
)
def test_a_short_quoted_row_is_not_taken_for_a_number(text):
    result = golaykit.verify_file(written("x.txt", text))
    assert (result.ok, result.lengths) == (False, (4, 4, 3))


def test_code_is_never_run(tmp_path):
    program = f"open({str(tmp_path / 'made')!r}, 'w')\na = [<a commas>]\nb = [<b commas>]"
    assert golaykit.verify_file(written("x.py", program)).ok
    assert not list(tmp_path.iterdir())
