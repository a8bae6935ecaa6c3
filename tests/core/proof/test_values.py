"""Signs and complex values, judged as they are."""

import numpy as np
import pytest

import golaykit
from golaykit._proof.verify import verify_values
from support import refusal

QAM = np.array([1 + 1j, 3 + 1j])


def doubled(a, b, steps, turn=lambda step: 1):
    a, b = np.array(a), np.array(b)
    for step in range(steps):
        a, b = np.r_[a, turn(step) * b], np.r_[a, -turn(step) * b]
    return np.array([a, b])


def sums(rows):
    """The summed autocorrelations at the shifts from 1 on, in Python's integers."""
    rows = [[(int(z.real), int(z.imag)) for z in map(complex, row)] for row in rows]
    for shift in range(1, max(map(len, rows))):
        pairs = [pair for row in rows for pair in zip(row[shift:], row, strict=False)]
        yield (
            sum(a * c + b * d for (a, b), (c, d) in pairs),
            sum(b * c - a * d for (a, b), (c, d) in pairs),
        )


def test_gaussian_integers_agree_with_the_definition():
    rng, passes = np.random.default_rng(0), 0
    for _ in range(400):
        levels = rng.choice([0, 1, -1, 1j, 2], rng.integers(2, 4), replace=False)
        rows = [rng.choice(levels, rng.integers(1, 4)) for _ in range(rng.integers(2, 5))]
        if not any(row.any() for row in rows):
            continue
        failing = [shift for shift, total in enumerate(sums(rows), 1) if total != (0, 0)]
        report = verify_values(rows)
        assert (report.ok, report.exact) == (not failing, True)
        assert report.shift == min(failing, default=None)
        passes += report.ok
    assert passes > 20


@pytest.mark.parametrize("scale", [1, 12345, 2**44 + 1])
def test_the_proof_sees_an_error_of_one_at_any_scale(scale):
    pair = doubled(QAM[:1], QAM[1:], 5) * scale
    assert str(verify_values(pair)) == "proved exactly: the set is complementary"
    pair[1, 7] += 1
    report = verify_values(pair)
    assert (report.ok, report.exact) == (False, True)
    assert report.shift == next(s for s, total in enumerate(sums(pair), 1) if total != (0, 0))


@pytest.mark.parametrize("scale", [2**31 - 1, 2**52])
def test_large_signs_must_be_equal_in_size(scale):
    pair = doubled([1], [1], 3) * [[scale], [scale - 1]]
    assert not verify_values(pair)
    assert not verify_values(pair * 1j)
    assert not verify_values(doubled([1], [1], 3) * [[1], [1 - 1e-10]]).exact


def test_qam_at_unit_power_and_padded_roots_are_proved():
    qam = verify_values(doubled(QAM[:1], QAM[1:], 4) / np.sqrt(10))
    a, b = doubled([1], [1], 3, lambda step: np.exp(2j * np.pi * (step + 1) / 10))
    padded = verify_values([np.r_[0, 0, a], np.r_[b, 0]])
    assert (qam.ok, qam.exact, padded.ok, padded.exact) == (True,) * 4
    assert not verify_values([np.r_[0, a[0], 0, a[1:]], b])


def test_cross_correlations_of_values_are_checked():
    a, b = doubled(QAM[:1], QAM[1:], 2)
    assert verify_values([[a, b], [b[::-1].conj(), -a[::-1].conj()]]).ok
    assert verify_values([[a, b], [a, b]]).message.startswith("rows 0 and 1 are not orthogonal")


@pytest.mark.parametrize("decimals", [3, 4, 6, 15])
def test_arbitrary_phases_get_a_numerical_verdict(decimals):
    rng = np.random.default_rng(decimals)
    for steps in (3, 4, 5, 6):
        turns = np.exp(2j * np.pi * rng.random(steps))
        pair = doubled([1], [1], steps, turns.__getitem__)
        report = verify_values(pair.round(decimals))
        assert (report.ok, report.exact) == (True, False)
        assert report.message.startswith("numerical check, not a proof")
        pair[0, 2] *= np.exp(0.1j)
        assert " dB" in verify_values(pair.round(decimals)).message
        assert not verify_values(pair.round(decimals))


@pytest.mark.parametrize("q", [2, 4, 8, 12])
@pytest.mark.parametrize(("gain", "decimals"), [(0.9, 1), (0.9, 6), (0.99, 2), (0.999, 6)])
def test_an_error_of_gain_is_not_rounding(q, gain, decimals):
    pair = doubled([1], [1], 4, lambda step: np.exp(2j * np.pi * step / q))
    rounded = verify_values(pair.round(decimals))
    assert (rounded.ok, rounded.exact) == (True, q <= 4)
    assert not verify_values((pair * [[1], [gain]]).round(decimals))


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([[0, 0], [0, 0]], "all the values are 0"),
        ([[1, np.nan], [1, -1]], "is nan"),
        ([[1e200, 1], [1, -1]], "scale them"),
        ([["+", "-"]], "must hold numbers"),
        ([], "must hold numbers"),
        (np.ones((2, 2, 2, 2)), "not the shape (2, 2, 2, 2)"),
    ],
)
def test_what_is_no_set_is_refused(values, message):
    assert message in refusal(verify_values, values)


@pytest.mark.parametrize(
    ("high", "low"),
    [(127, -128), (2047, -2048), (32767, -32768), (10_000, -10_001), (32767 / 32768, -1.0)],
)
@pytest.mark.parametrize("turn", [1, 1j, 1 + 1j])
def test_an_array_is_never_mended(high, low, turn):
    pair = np.array([[high, high, high, low], [high, high, low, high]]) * turn
    report = golaykit.verify(pair)
    assert not report.ok
    side_lobe = sum(np.correlate(x, x, "full") for x in pair)[3 + report.shift]
    assert report.value == pytest.approx(side_lobe)


def test_a_fixed_point_file_is_mended_with_a_note(tmp_path):
    np.save(tmp_path / "x.npy", np.array([[127, 127, 127, -128], [127, 127, -128, 127]], np.int8))
    found = golaykit.verify_file(tmp_path / "x.npy")
    assert found.ok
    assert "both ends of 8-bit full scale taken as equal" in found.notes[0]


def test_only_the_errors_of_its_own_type_leave_an_array_exact():
    pair = doubled([1], [1], 4, lambda step: np.exp(2j * np.pi * step / 8))
    assert golaykit.verify(pair).exact
    assert golaykit.verify(pair.astype(np.complex64)).exact
    for decimals in (2, 5, 7):
        report = golaykit.verify(pair.round(decimals))
        assert (report.ok, report.exact) == (True, False)
        assert report.message.startswith("numerical check, not a proof")
    fixed_point = (32767 * pair).round()
    assert golaykit.verify(fixed_point).ok == (set(sums(fixed_point)) == {(0, 0)})


def test_values_are_never_taken_for_phases():
    assert golaykit.verify(values=[[1, 0], [0, 2]]).ok
    assert not golaykit.verify(values=[[0, 0, 0, 1], [0, 1, 1, 0]])
    assert golaykit.verify(phases=[[0, 0], [0, 1]], q=2).ok
    assert golaykit.pmepr(values=[1, 0, 2]) == pytest.approx(9 / 5, rel=1e-5)
    for function in (golaykit.verify, golaykit.pmepr):
        assert "q: has no meaning beside values" in refusal(function, values=[[1, 1]], q=2)
        assert "phases: has no meaning beside values" in refusal(function, [[1]], values=[[1]])
        assert "phases: is missing" in refusal(function)
        assert "values: must hold numbers" in refusal(function, values="++-")
