import pytest

import golaykit
from support import chain, tool


@pytest.mark.parametrize("q", [2, 4])
def test_octave_computes_with_the_phases(q, tmp_path):
    code = golaykit.run(chain(q, 2), tmp_path, sinks=[{"plugin": "mat", "path": "x.mat"}]).code
    script = """
    load x.mat
    assert(symbols, exp(2i * pi * phases / q), 1e-12);
    printf("%d ", format_version, 1 - 2 * phases(2, 1, :));
    """
    printed = tool("octave-cli", "--norc", "--eval", script, cwd=tmp_path).split()
    assert [*map(int, printed)] == [2, *(1 - 2 * code.phases[1, 0].astype(int))]
