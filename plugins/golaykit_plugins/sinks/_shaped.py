"""The option `samples` of `csv`, `npy` and `mat`: a waveform for a generator, not the symbols."""

from typing import Any, Literal, NamedTuple

import attrs

import golaykit
from golaykit import Code, GolaykitError, Target, option

Samples = Literal["train", "bursts"]


def samples_option() -> Any:
    return option(
        "Write the samples of [waveform]: the whole train, or each burst once with its guard.",
        default=None,
    )


class Shaped(NamedTuple):
    """The samples of `train`, row after row, fill an array of this shape."""

    train: "golaykit.PulseTrain"
    shape: tuple[int, ...]

    @property
    def reals(self) -> int:
        """How many real numbers they are."""
        return self.train.code.grid[0] * self.train.length * (1 if self.train.is_real else 2)


def shaped(
    code: Code, waveform: "golaykit.Waveform | None", samples: Samples, values: str = "phases"
) -> Shaped:
    if values != "phases":
        raise GolaykitError("is for symbols, so it cannot be used with samples", key="values")
    waveform = waveform or golaykit.Waveform()
    if samples == "train":
        train = golaykit.PulseTrain(code, waveform)
        return Shaped(train, (*code.shape[:-2], train.length))
    train = golaykit.PulseTrain(code, attrs.evolve(waveform, repeats=1))
    return Shaped(train, (*code.shape[:-2], len(train.members), train.period))


def record(target: Target) -> None:
    """Let `measure` take the run's record."""
    target.record_waveform(target.waveform or golaykit.Waveform(), simultaneous=True)
