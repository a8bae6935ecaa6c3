"""No layout of a true or a damaged set gets the wrong verdict."""

import io
import random

import pytest

import golaykit
from layouts import JUNK, damaged, is_complementary, only_counts, written_sets


def verdict(name, text):
    """True or False, or None for a refusal."""
    stream = io.StringIO(text)
    stream.name = name
    try:
        return golaykit.verify_file(stream).ok
    except golaykit.PluginError:
        raise
    except golaykit.GolaykitError:
        return None


@pytest.mark.parametrize("seed", [0])
def test_no_layout_gives_a_wrong_verdict(seed):
    rng, outcomes = random.Random(seed), []
    for _ in range(8):
        for name, write, spelling, true_rows, q in written_sets(rng, 20):
            for rows in (true_rows, damaged(true_rows, q, rng)):
                text = write([[spelling[phase] for phase in row] for row in rows])
                truth, found = is_complementary(rows, q), verdict(name, text)
                truth = truth or (name == "columns.csv" and only_counts(rows, q) and found)
                assert found in (truth, None), f"{name}\n{text}"
                outcomes.append((truth, found))
            # A true set beside a row that cannot be read is no true set.
            extra = [spelling[rng.randrange(q)] for _ in true_rows[0]]
            extra[rng.choice([0, 1, -1])] = rng.choice(JUNK[:3] if len(spelling[0]) == 1 else JUNK)
            words = [[spelling[phase] for phase in row] for row in true_rows]
            words.insert(rng.choice([0, 1, len(words)]), extra)
            assert not verdict(name, write(words)), f"{name}\n{write(words)}"
    # Refusing everything would be no wrong verdict either.
    assert outcomes.count((True, True)) > 20 * outcomes.count((True, None))
    assert outcomes.count((False, False)) > 4 * outcomes.count((False, None))
