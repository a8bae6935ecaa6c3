"""The `[codebook]` section of a config."""

from __future__ import annotations

import attrs

from golaykit import MatrixSource, option


@attrs.frozen
class CodebookSection:
    """The family of sequences that `count`, `encode`, `decode` and `simulate` use."""

    recorded = True

    matrices: list[MatrixSource] | None = option(
        "The matrices that give the quadratic terms; by default those of the chain.", default=None
    )
    cosets: int | None = option(
        "Use only the first K cosets. This lowers the rate and makes decoding faster.",
        default=None,
        minimum=1,
    )
