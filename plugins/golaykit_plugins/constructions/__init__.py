"""Constructions: each gives a whole code."""

from golaykit import hookimpl
from golaykit_plugins.constructions.chain import Chain
from golaykit_plugins.constructions.golay import Golay
from golaykit_plugins.constructions.matrix import Matrix
from golaykit_plugins.constructions.product import Product
from golaykit_plugins.constructions.table import Table
from golaykit_plugins.constructions.zcz import Zcz


@hookimpl
def golaykit_constructions() -> dict[str, type]:
    return {
        "chain": Chain,
        "golay": Golay,
        "matrix": Matrix,
        "product": Product,
        "table": Table,
        "zcz": Zcz,
    }
