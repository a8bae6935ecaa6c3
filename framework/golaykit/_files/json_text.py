"""Parsing JSON that a user may have edited."""

from __future__ import annotations

import json
from typing import Any

from golaykit._base.errors import GolaykitError


def parse_json(text: str) -> Any:
    """A JSON document, or a message that names the line."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise GolaykitError(f"it is not valid JSON: {error.msg} at {where}") from None
    except (RecursionError, ValueError):
        raise GolaykitError("its JSON is nested too deeply, or has an overlong number") from None
