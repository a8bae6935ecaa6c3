"""Sequences with ideal two-level autocorrelation. Each also serves as a matrix."""

from golaykit import hookimpl
from golaykit_plugins.sequences.dillon_dobbertin import DillonDobbertin
from golaykit_plugins.sequences.five_term import FiveTerm, WelchGong
from golaykit_plugins.sequences.gauss_sum import GaussSum
from golaykit_plugins.sequences.helleseth_gong import HellesethGong
from golaykit_plugins.sequences.hyperovals import Glynn1, Glynn2, Segre
from golaykit_plugins.sequences.lin import Lin
from golaykit_plugins.sequences.m_sequence import MSequence
from golaykit_plugins.sequences.residues import Hall, Legendre
from golaykit_plugins.sequences.subfield import Gmw, Subfield
from golaykit_plugins.sequences.three_term import ThreeTerm
from golaykit_plugins.sequences.typed import Trace, Values


@hookimpl
def golaykit_sequence_sources() -> dict[str, type]:
    return {
        "dillon-dobbertin": DillonDobbertin,
        "five-term": FiveTerm,
        "gauss-sum": GaussSum,
        "glynn-1": Glynn1,
        "glynn-2": Glynn2,
        "gmw": Gmw,
        "hall": Hall,
        "helleseth-gong": HellesethGong,
        "legendre": Legendre,
        "lin": Lin,
        "m-sequence": MSequence,
        "segre": Segre,
        "subfield": Subfield,
        "three-term": ThreeTerm,
        "trace": Trace,
        "values": Values,
        "welch-gong": WelchGong,
    }
