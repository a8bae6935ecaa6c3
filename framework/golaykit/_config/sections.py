"""The keys of a config. The messages, the reference and the JSON Schema all come from here."""

from typing import Literal

import attrs

from golaykit._codes.waveform import Waveform
from golaykit._host.interfaces import Construction, MatrixSource, PermutationSource, Sink
from golaykit._options.declare import option


@attrs.frozen
class CodeSection:
    """What to build."""

    kind: Literal["sequence", "css", "ccc"] | None = option(
        "Take the first sequence, the first set, or a complete code. By default, take all.",
        default=None,
    )
    m: int | None = option("The number of stages; the length is N^m.", default=None, minimum=1)
    q: int | None = option(
        "The alphabet size; by default the smallest that the construction allows.",
        default=None,
        minimum=2,
    )
    seed: int | None = option(
        "The seed of all random choices. If it is absent, one is drawn and recorded.",
        default=None,
        minimum=0,
        maximum=2**63 - 1,
    )
    variable_order: list[int] | Literal["random", "random-digits"] | None = option(
        "The permutation pi, counted from 0. Give m entries to move stages, or m*n to move digits.",
        default=None,
    )
    linear: str | list[list[int]] | None = option(
        'The linear terms: a polynomial in x0, x1, ...; m tables of N phases, or "random".',
        default=None,
    )
    sets: int | None = option(
        "Take only the first K sets. Do not use it together with kind.", default=None, minimum=1
    )
    array: list[int] | None = option(
        "Claim that each member, row by row, is an array with these sides, such as [8, 4].",
        default=None,
    )


@attrs.frozen
class LinkSection:
    """Overrides for one link, which holds H[left(a), right(b)]."""

    index: int = option("Which link, from 0 to m.", minimum=0)
    matrix: MatrixSource | None = option("Its matrix H.", default=None)
    left: PermutationSource | None = option("The permutation of its rows.", default=None)
    right: PermutationSource | None = option("The permutation of its columns.", default=None)


@attrs.frozen
class GolaySection:
    """A Golay pair from kernels, in place of a chain."""

    length: int = option(
        "2^a 10^b 26^c for q = 2; with factors 3, 5, 11 and 13 too for q = 4.", minimum=1
    )


@attrs.frozen
class ZczSection:
    """Turns the complete code into a zero-correlation-zone set."""

    repeats: int | None = option(
        "K, a prime that divides q; by default the smallest. K = 2 needs an even N.", default=None
    )


@attrs.frozen
class FactorSection:
    """One factor of a Kronecker product: a chain, a Golay pair, or a matrix alone (length 1)."""

    code: CodeSection = option("Its m, q, variable_order and linear.", default=CodeSection())
    matrix: MatrixSource | None = option("The matrix of every link.", default=None)
    permutation: PermutationSource | None = option(
        "Permutes each side of a link that meets a stage; by default the identity.", default=None
    )
    link: list[LinkSection] | None = option("Overrides for single links.", default=None)
    golay: GolaySection | None = option("A Golay pair in place of a chain.", default=None)


@attrs.frozen
class Sections(FactorSection):
    """A golaykit config."""

    construction: Construction | None = option("A construction in place of a chain.", default=None)
    factor: list[FactorSection] | None = option(
        "A Kronecker product in place of a chain; the first factor varies slowest.", default=None
    )
    zcz: ZczSection | None = option("Makes a zero-correlation-zone set.", default=None)
    waveform: Waveform | None = option("How the code becomes samples.", default=None)
    sink: list[Sink] | None = option("The files to write.", default=None)
