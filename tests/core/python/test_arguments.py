"""What people pass in a notebook: values, NumPy integers, open files and galois objects."""

import io
import json
import threading
from pathlib import Path

import galois
import numpy as np
import pytest
import threadpoolctl

import golaykit
import slow
from golaykit._base.threads import one_blas_thread
from support import CONFIGS, chain, field, refusal


def envelope_ratio(values):
    power = np.abs(np.fft.fft(values, 2**18)) ** 2
    return power.max() / power.mean()


@pytest.mark.parametrize("scale", [1, 1e-200, 1e200])
def test_pmepr_takes_qam_at_any_scale(scale):
    qam = np.random.default_rng(0).choice([-3, -1, 1, 3], (4, 52, 2)) @ [1, 1j]
    qam[:, 26] = 0
    assert golaykit.pmepr(qam * scale) == pytest.approx([*map(envelope_ratio, qam)], rel=1e-5)


def test_signs_need_no_alphabet_and_phases_still_do():
    signs = np.array([1, 1, 1, -1], np.int8)
    assert golaykit.pmepr(signs) == pytest.approx(slow.pmepr([0, 0, 0, 1], 2), rel=1e-5)
    assert golaykit.verify([signs, [1, 1, -1, 1]]).exact
    for function in (golaykit.pmepr, golaykit.verify):
        for phases in ([[0, 0, 0, 1], [0, 0, 1, 0]], np.eye(2)):
            assert "phases needs its alphabet size" in refusal(function, phases)
    assert "phases needs its alphabet size" in refusal(golaykit.verify, [[0, 1], [1]])
    assert "a sequence of zeros" in refusal(golaykit.pmepr, [0j, 0j])
    assert "the entry at [1] is nan" in refusal(golaykit.pmepr, [1.0, np.nan])


def test_the_matched_filter_takes_values_of_any_modulus():
    pair, channel = 3 * np.array([[1, 0, 1], [1, 0, -1]]), [1, 0.5j, 0, -2]
    heard = [np.convolve(x, channel) for x in pair]
    assert golaykit.matched_filter(heard, pair) == pytest.approx(channel)


def test_the_matched_filter_warns_of_taps_outside_the_zone():
    code = golaykit.Code.from_phases([[0, 0, 0], [0, 1, 0]], 2, claim=golaykit.Claim(zone=1))
    heard = [np.convolve(x, [1, 2]) for x in code.symbols()]
    assert golaykit.matched_filter(heard, code) == pytest.approx([1, 2])
    with pytest.warns(UserWarning, match="only up to the shift 1"):
        golaykit.matched_filter(np.pad(heard, ((0, 0), (0, 1))), code)


def test_numpy_integers_are_integers():
    two, period = np.int64(2), [1, 0, 0, 1, 0, 1, 1]
    assert golaykit.linear_complexity(period, two) == 3
    assert golaykit.trace_representation(period, np.uint8(2)) == "Tr(x)"
    assert golaykit.unit_roots(np.uint8(200))[50] == 1j
    assert golaykit.Field(two, np.int8(3)).power(2, np.int8(-1)) == 5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: golaykit.unit_roots(0), "q: must be at least 1, not 0"),
        (lambda: golaykit.unit_roots(2.5), "q: must be an integer"),
        (lambda: golaykit.run(chain(2, 2), out=None), "out: must be a path, not None"),
        (lambda: golaykit.run(chain(2, 2), sinks={"plugin": "npy"}), "sinks: must be a list"),
        (lambda: golaykit.Registry().add_file(3), "path: must be a path"),
        (lambda: golaykit.Claim(1, "no"), "periodic: must be True or False"),
        (lambda: golaykit.build(3), "a config is a path, an open file or a dict"),
        (lambda: golaykit.ButsonMatrix([[0, 0], [0, 1]], 2, field=2), "field: must be a"),
    ],
)
def test_a_wrong_argument_is_named(call, message):
    assert message in refusal(call)


def test_a_config_may_be_an_open_file():
    path = CONFIGS / "file.toml"
    expected = golaykit.build(path).phases
    for mode in ("r", "rb"):
        with open(path, mode) as file:
            assert np.array_equal(golaykit.build(file).phases, expected)
    assert "cannot read the open file" in refusal(golaykit.build, file)
    assert golaykit.build(io.StringIO("[golay]\nlength = 10")).length == 10


def test_galois_polynomials_and_fields_stand_for_their_text(tmp_path):
    def config(modulus, poly):
        matrix = field(2, 3) | {"modulus": modulus}
        return chain(matrix, 2) | {"permutation": {"plugin": "polynomial", "poly": poly}}

    gf = galois.GF(8, irreducible_poly="x^3 + x^2 + 1", compile="python-calculate", repr="power")
    expected = golaykit.build(config("x^3 + x^2 + 1", "3x^2 + 5")).phases
    poly = galois.Poly([3, 0, 5], field=gf)
    for modulus in (gf, gf.irreducible_poly):
        result = golaykit.run(config(modulus, poly), tmp_path)
        assert np.array_equal(result.code.phases, expected)
    assert (
        json.loads(Path(result.record).read_text())["config"]["permutation"]["poly"] == "3x^2 + 5"
    )
    assert golaykit.Field(gf).evaluate(poly, range(8)).tolist() == poly(gf.elements).tolist()
    message = refusal(golaykit.build, config("x^3 + x + 1", poly))
    assert "is over GF(2^3) with the modulus x^3 + x^2 + 1, but the field here is" in message


def test_a_user_s_galois_compile_mode_is_left_alone():
    theirs = galois.GF(19, compile="python-calculate")
    golaykit.Field(19, 2)
    assert theirs.ufunc_mode == "python-calculate"


def test_overlapping_work_gives_blas_its_threads_back():
    def threads():
        return {
            p["num_threads"] for p in threadpoolctl.threadpool_info() if p["user_api"] == "blas"
        }

    entered, may_leave = threading.Event(), threading.Event()

    def other():
        with one_blas_thread():
            entered.set()
            may_leave.wait()

    with threadpoolctl.threadpool_limits(2, "blas"):
        before, thread = threads(), threading.Thread(target=other)
        with one_blas_thread():
            thread.start()
            entered.wait()
        may_leave.set()
        thread.join()
        assert threads() == before


@pytest.mark.parametrize("function", [golaykit.verify, golaykit.pmepr])
def test_too_little_memory_is_a_message(function, monkeypatch):
    def exhausted(*arguments, **keywords):
        raise MemoryError

    monkeypatch.setattr(np.fft, "fft", exhausted)
    assert "GB of memory" in refusal(function, [[0, 0, 2], [0, 1, 0]], 4)
