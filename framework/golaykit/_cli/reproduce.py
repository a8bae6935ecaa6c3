"""`golaykit reproduce`."""

from collections import Counter

import attrs

from golaykit._cli.common import Outcome, verb
from golaykit._host.registry import Registry
from golaykit._research.reproduce import claims


@verb
def command(registry: Registry) -> Outcome:
    """Each value stands beside the paper's. Exits with 1 on a mismatch that is no known erratum."""
    found = claims()
    lines = []
    for claim in found:
        lines.append(f"{claim.status:9}{claim.place}: {claim.what}")
        paper, computed = (str(value).replace("'", "") for value in (claim.paper, claim.computed))
        if claim.computed is None:
            lines.append(f"{'':11}paper {paper} (quoted, not recomputed)")
        elif len(paper) < 30:
            lines.append(f"{'':11}paper {paper}, computed {computed}")
        else:
            lines += [f"{'':11}paper    {paper}", f"{'':11}computed {computed}"]
        lines += [f"{'':11}{claim.note}"] * bool(claim.note)
    tally = Counter(claim.status for claim in found)
    lines.append(
        f"\n{tally['agrees']} agree, {tally['erratum']} known errata, {tally['quoted']} quoted, "
        f"{tally['MISMATCH']} unexpected mismatches"
    )
    rows = [attrs.asdict(claim) | {"status": claim.status} for claim in found]
    ok = not tally["MISMATCH"]
    return Outcome({"ok": ok, "claims": rows}, "\n".join(lines), ok)
