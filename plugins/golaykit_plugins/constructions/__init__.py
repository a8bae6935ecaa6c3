"""Constructions: each gives a whole code."""

from golaykit import hookimpl
from golaykit_plugins.constructions.base_sequences import BaseSequences
from golaykit_plugins.constructions.chain import Chain
from golaykit_plugins.constructions.concatenate import Concatenate
from golaykit_plugins.constructions.delays_and_weights import DelaysAndWeights
from golaykit_plugins.constructions.doubling import Doubling
from golaykit_plugins.constructions.golay import Golay
from golaykit_plugins.constructions.mate import Mate
from golaykit_plugins.constructions.matrix import Matrix
from golaykit_plugins.constructions.product import Product
from golaykit_plugins.constructions.scale import Scale
from golaykit_plugins.constructions.sum import Sum
from golaykit_plugins.constructions.table import Table
from golaykit_plugins.constructions.triad import Triad
from golaykit_plugins.constructions.turyn_type import TurynType
from golaykit_plugins.constructions.union import Union
from golaykit_plugins.constructions.yang import Yang
from golaykit_plugins.constructions.z_complementary import ZComplementary
from golaykit_plugins.constructions.z_pair import ZPair
from golaykit_plugins.constructions.zcz import Zcz


@hookimpl
def golaykit_constructions() -> dict[str, type]:
    # `design` asks in this order. The sum comes early because it repeats no member.
    return {
        "chain": Chain,
        "matrix": Matrix,
        "golay": Golay,
        "table": Table,
        "triad": Triad,
        "mate": Mate,
        "base-sequences": BaseSequences,
        "turyn-type": TurynType,
        "sum": Sum,
        "union": Union,
        "doubling": Doubling,
        "product": Product,
        "scale": Scale,
        "concatenate": Concatenate,
        "yang": Yang,
        "delays-and-weights": DelaysAndWeights,
        "z-complementary": ZComplementary,
        "z-pair": ZPair,
        "zcz": Zcz,
    }
