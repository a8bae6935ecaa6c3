"""Permutations of a link's rows and columns."""

from golaykit import hookimpl
from golaykit_plugins.permutations.affine import Affine
from golaykit_plugins.permutations.dickson import Dickson
from golaykit_plugins.permutations.gbf import Gbf
from golaykit_plugins.permutations.linearized import Linearized
from golaykit_plugins.permutations.monomial import Monomial
from golaykit_plugins.permutations.plain import Identity, Random, Table
from golaykit_plugins.permutations.polynomial import Polynomial


@hookimpl
def golaykit_permutation_sources() -> dict[str, type]:
    return {
        "affine": Affine,
        "dickson": Dickson,
        "gbf": Gbf,
        "identity": Identity,
        "linearized": Linearized,
        "monomial": Monomial,
        "polynomial": Polynomial,
        "random": Random,
        "table": Table,
    }
