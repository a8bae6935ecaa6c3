"""One recording, from the search to the verdict."""

from __future__ import annotations

from golaykit import GolaykitError
from golaykit_tools.measure.acquire import Effort, efforts
from golaykit_tools.measure.estimator import fit
from golaykit_tools.measure.quality import Quality
from golaykit_tools.measure.refine import Lock
from golaykit_tools.measure.settings import Settings
from golaykit_tools.measure.synchronize import placed, synchronized
from golaykit_tools.measure.transmission import Clock
from golaykit_tools.measure.verdict import Judge, UnfitError


def received(judge: Judge, taps: int, settings: Settings) -> tuple[Lock, Quality]:
    """A fit that passed every check. If the quick search gives none, a wider one follows."""
    problems = []
    for effort in efforts(judge.recording, judge.sent, judge.search):
        try:
            return _attempt(judge, taps, settings, effort)
        except UnfitError as problem:
            problems.append(problem.cause)
    clipping = judge.clipping(None)
    raise GolaykitError(
        problems[-1] + (f" Also, it looks clipped: {clipping}." if clipping else "")
    )


def _attempt(judge: Judge, taps: int, settings: Settings, effort: Effort) -> tuple[Lock, Quality]:
    recording, sent = judge.recording, judge.sent
    search = judge.search
    if settings.start is None or search.drift_is_free or search.offset_is_free:
        lock = synchronized(recording, sent, search, effort)
    else:
        lock = Lock(fit(recording, sent, Clock(settings.start, search.drift[0], search.offset[0])))
    if lock is None:
        raise judge.not_found()
    judge.check_presence(lock.fit)
    model = placed(recording, sent, lock.fit, taps, settings.start)
    moving = settings.moving or sent.waveform.order == "thue-morse"
    return lock._replace(fit=model), judge.checked(model, taps, moving)
