"""The old place of `parse_json`."""

from golaykit._files.json_text import parse_json

__all__ = ["parse_json"]
