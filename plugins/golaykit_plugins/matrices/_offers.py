"""What the `offers` of all matrices share."""

from typing import Any, TypeAlias

from golaykit import Request

Options: TypeAlias = dict[str, Any]


def accepts(request: Request, q: int) -> bool:
    """Whether a matrix over the q-th roots of unity is within the request's alphabet."""
    return request.q is None or request.q % q == 0
