"""The `text` reader."""

from __future__ import annotations

from typing import TYPE_CHECKING

import golaykit

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts


class Text:
    """Any other text: CSV, rows of numbers, signs, bits or hexadecimal words, with titles."""

    order = 100

    def read(self, file: golaykit.InputFile) -> Parts | None:
        if file.text is None:
            return None
        from golaykit_plugins.readers._text.blocks import text_parts

        return text_parts(file.text, file)
