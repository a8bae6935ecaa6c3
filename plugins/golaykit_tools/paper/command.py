"""`golaykit reproduce`."""

import attrs

from golaykit.toolkit import Outcome, command
from golaykit_tools.paper.reproduce import reproduce


@command
def main() -> Outcome:
    """Each value is shown beside the one in the paper. The exit status is 1 if they differ in a way
    that is not a known erratum.
    """
    found = reproduce()
    rows = [attrs.asdict(item) | {"status": item.status} for item in found.statements]
    return Outcome({"ok": found.ok, "claims": rows}, str(found), found.ok)
