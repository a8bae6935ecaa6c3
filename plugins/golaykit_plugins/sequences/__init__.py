"""Sequences with ideal two-level autocorrelation. Each also serves as a matrix."""

from collections.abc import Mapping

from golaykit import hookimpl
from golaykit_plugins._lazy import LazyClasses

_CLASSES = {
    "dillon-dobbertin": "dillon_dobbertin.DillonDobbertin",
    "five-term": "five_term.FiveTerm",
    "gauss-sum": "gauss_sum.GaussSum",
    "glynn-1": "hyperovals.Glynn1",
    "glynn-2": "hyperovals.Glynn2",
    "gmw": "subfield.Gmw",
    "hall": "residues.Hall",
    "helleseth-gong": "helleseth_gong.HellesethGong",
    "legendre": "residues.Legendre",
    "lin": "lin.Lin",
    "m-sequence": "m_sequence.MSequence",
    "segre": "hyperovals.Segre",
    "subfield": "subfield.Subfield",
    "three-term": "three_term.ThreeTerm",
    "trace": "typed.Trace",
    "values": "typed.Values",
    "welch-gong": "five_term.WelchGong",
}
# These keep their names against an outside plugin. Never add to them.
_RESERVED_NAMES = (
    "dillon-dobbertin five-term gauss-sum glynn-1 glynn-2 gmw hall helleseth-gong legendre lin "
    "m-sequence segre subfield three-term trace values welch-gong"
)


@hookimpl
def golaykit_sequence_sources() -> Mapping[str, type]:
    return LazyClasses(__name__, _CLASSES)
