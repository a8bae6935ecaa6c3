"""The `json` reader."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import golaykit
from golaykit import GolaykitError
from golaykit_plugins.readers._tree import tree_parts, without_repeats

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts


class Json:
    """JSON: nested lists of numbers or of signs as text, under any keys; pandas's layouts."""

    order = 40

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = file.text
        if text is None or not text.lstrip().startswith(("[", "{")):
            return None
        try:
            document = json.loads(text, object_pairs_hook=without_repeats)
        except json.JSONDecodeError as error:
            is_meant_as_json = file.path.suffix == ".json" or "golaykit-" in text[:100]
            if not is_meant_as_json:
                return None
            where = f"line {error.lineno}, column {error.colno}"
            raise GolaykitError(f"it is not valid JSON: {error.msg} at {where}") from None
        except GolaykitError:
            raise
        except RecursionError:
            raise GolaykitError("the nesting of brackets is too deep") from None
        except ValueError:
            raise GolaykitError("its JSON has an overlong number") from None
        if isinstance(document, dict):
            document = _without_our_keys(document)
        return tree_parts(document, file)


def _without_our_keys(document: dict[str, Any]) -> dict[str, Any]:
    if document.get("format") == "golaykit-run-record":
        raise GolaykitError("it is a run record, with no symbols; give one of the run's outputs")
    if document.get("format") != "golaykit-code":
        return document
    ours = ("format", "kind", "shape", "ndim", "sidelobe_db")
    return {key: value for key, value in document.items() if key not in ours}
