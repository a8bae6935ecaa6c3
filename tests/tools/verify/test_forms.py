"""One pair in the many forms that people save or type. The files in `forms` hold them."""

import io
import re
import shlex
from pathlib import Path

import pytest

import golaykit
from forms import WRONG_B, filled, forms


def outcome(name, text):
    """The result, or the message of a refusal."""
    stream = io.StringIO(text)
    stream.name = name
    try:
        return golaykit.verify_file(stream)
    except golaykit.PluginError:
        raise
    except golaykit.GolaykitError as error:
        return str(error)


def each_form(kind):
    found = forms(kind)
    return pytest.mark.parametrize(("name", "template"), found, ids=[name for name, _ in found])


@each_form("read")
def test_a_form_gets_the_right_verdict(name, template):
    true, wrong = outcome(name, filled(template)), outcome(name, filled(template, WRONG_B))
    assert (true.ok, true.exact, true.shape) == (True, True, (2, 16))
    assert wrong.ok is False


@each_form("unsure")
def test_an_unclear_form_never_gets_the_wrong_verdict(name, template):
    true, wrong = outcome(name, filled(template)), outcome(name, filled(template, WRONG_B))
    assert isinstance(true, str) or (true.ok, true.shape) == (True, (2, 16))
    assert isinstance(wrong, str) or not wrong.ok


@each_form("changed")
def test_a_file_that_uses_something_else_does_not_pass(name, template):
    found = outcome(name, filled(template))
    assert isinstance(found, str) or not found.ok


@pytest.mark.parametrize("kind", ["unsure", pytest.param("changed", marks=pytest.mark.exhaustive)])
def test_every_flag_that_a_refusal_names_leads_to_a_verdict(kind, cli):
    followed = 0
    for name, template in forms(kind):
        Path(name).write_text(filled(template), "utf-8")
        for flags in re.findall(
            r"(?:with|give) (--.+?)(?:,? (?:or|for|the|it) |$)", outcome_text(name)
        ):
            result = cli("verify", name, *shlex.split(flags), "--json", status=None)
            assert result.status in (0, 1), f"{name} {flags}"
            assert len(result.json["shape"]) > 1 or "--skip-lines" not in flags
            followed += 1
    assert followed > 10


def outcome_text(name):
    found = outcome(name, Path(name).read_text("utf-8"))
    return found if isinstance(found, str) else ""
