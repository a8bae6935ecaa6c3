"""One recording, from the search to the verdict."""

from __future__ import annotations

from golaykit._base.errors import GolaykitError
from golaykit._measure.acquire import trial_count
from golaykit._measure.quality import Quality
from golaykit._measure.refine import Lock
from golaykit._measure.settings import Settings
from golaykit._measure.synchronize import placed, synchronized
from golaykit._measure.verdict import Judge, UnfitError

# In samples correlated; this much takes about ten seconds.
_WIDE_SEARCH_WORK = 2**30


def received(judge: Judge, taps: int, settings: Settings) -> tuple[Lock, Quality]:
    """A fit that passed every check. If the quick search gives none, a wider one follows."""
    problems = []
    for everywhere in (False, True)[: 1 + _wide_search_pays(judge)]:
        try:
            return _attempt(judge, taps, settings, everywhere)
        except UnfitError as problem:
            problems.append(problem.cause)
    clipping = judge.clipping(None)
    raise GolaykitError(problems[-1] + (f" Also, {clipping}." if clipping else ""))


def _attempt(judge: Judge, taps: int, settings: Settings, everywhere: bool) -> tuple[Lock, Quality]:
    recording, sent = judge.recording, judge.sent
    lock = synchronized(recording, sent, judge.search, everywhere)
    if lock is None:
        raise judge.not_found()
    judge.check_presence(lock.fit)
    model = placed(recording, sent, lock.fit, taps, settings.start)
    moving = settings.moving or sent.waveform.order == "thue-morse"
    return lock._replace(fit=model), judge.checked(model, taps, moving)


def _wide_search_pays(judge: Judge) -> bool:
    sent, (first, last) = judge.sent, judge.search.origin
    trials = trial_count(sent, judge.search)
    correlations = judge.recording.channels * len(sent.bursts) * len(sent.counts)
    return trials > 1 and trials * correlations * (last - first) <= _WIDE_SEARCH_WORK
