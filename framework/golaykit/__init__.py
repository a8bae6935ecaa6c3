"""Complementary sequence sets, complete complementary codes and low-PMEPR OFDM codebooks.

The names in `__all__`, and the modules `golaykit.plot`, `golaykit.testing` and `golaykit.toolkit`,
are the whole public interface. Each is imported when it is first used, so that the command line
starts quickly.
"""

import importlib
from typing import TYPE_CHECKING

from golaykit._base.lazy import lazy_names as _lazy_names
from golaykit._base.version import __version__

_NAMES_OF = {
    "golaykit._algebra.butson": ("ButsonMatrix",),
    "golaykit._algebra.field": ("Field",),
    "golaykit._algebra.polynomial": ("truth_table",),
    "golaykit._algebra.roots": ("unit_roots",),
    "golaykit._algebra.two_level": ("TwoLevelSequence",),
    "golaykit._authoring.listing": ("PluginInfo", "config_schema", "list_plugins"),
    "golaykit._authoring.scaffold": ("new_plugin",),
    "golaykit._base.errors": ("CheckFailedError", "GolaykitError", "PluginError"),
    "golaykit._codes.claim": ("Claim",),
    "golaykit._codes.code": ("Code",),
    "golaykit._codes.stage": ("Stage",),
    "golaykit._codes.waveform": ("Waveform",),
    "golaykit._config.build": ("build",),
    "golaykit._config.examples": ("copy_examples", "list_examples"),
    "golaykit._design.design": ("design",),
    "golaykit._design.result": ("Candidate", "Design"),
    "golaykit._design.split": ("Split",),
    "golaykit._files.contents": ("InputFile", "Reader", "Skipped", "Table"),
    "golaykit._files.recording": ("Recording", "open_recording"),
    "golaykit._files.wav": ("write_wav",),
    "golaykit._host.direct": ("matrix", "valid_options"),
    "golaykit._host.domain": ("Domain",),
    "golaykit._host.hooks": ("hookimpl",),
    "golaykit._host.interfaces": (
        "Construction",
        "MatrixSource",
        "PermutationSource",
        "Request",
        "Score",
        "SequenceSource",
        "Sink",
    ),
    "golaykit._host.registry": ("Registry",),
    "golaykit._host.target": ("Target",),
    "golaykit._options.declare": ("option",),
    "golaykit._proof.pmepr": ("pmepr",),
    "golaykit._proof.verification": ("Verification",),
    "golaykit._proof.verify": ("verify",),
    "golaykit._run.run": ("RunResult", "run"),
    "golaykit_plugins.golay_pair": ("golay_pair",),
    "golaykit_tools.codebook.book": ("Codebook", "Decoded", "codebook"),
    "golaykit_tools.codebook.curves": ("SimulationResult",),
    "golaykit_tools.codebook.error_rates": ("ErrorRates", "UncodedRates"),
    "golaykit_tools.codebook.simulate": ("simulate",),
    "golaykit_tools.correlator.factor": ("adder_network",),
    "golaykit_tools.correlator.matched_filter": ("matched_filter",),
    "golaykit_tools.correlator.network": ("AdderNetwork", "Tap"),
    "golaykit_tools.correlator.stream": ("Correlator", "correlate"),
    "golaykit_tools.link.decode_file": ("DecodedFile", "decode_file"),
    "golaykit_tools.link.encode_file": ("EncodedFile", "encode_file"),
    "golaykit_tools.link.link_estimate": ("LinkEstimate",),
    "golaykit_tools.measure.doppler": ("delay_doppler",),
    "golaykit_tools.measure.doppler_map": ("DelayDoppler",),
    "golaykit_tools.measure.measure": ("measure",),
    "golaykit_tools.measure.result": ("Measurement", "Receiver"),
    "golaykit_tools.paper.reproduce": ("Reproduction", "reproduce"),
    "golaykit_tools.paper.statements": ("Statement",),
    "golaykit_tools.research.anf": ("Formula", "anf"),
    "golaykit_tools.research.catalogue": ("Catalogue",),
    "golaykit_tools.research.classify": ("MatrixClass", "Witness", "classify"),
    "golaykit_tools.research.count": ("Count", "count", "count_classes", "count_each"),
    "golaykit_tools.research.explore": ("Exploration", "explore"),
    "golaykit_tools.research.polynomials": (
        "bijective_gbfs",
        "interpolate",
        "permutation_polynomials",
    ),
    "golaykit_tools.research.recurrence": ("linear_complexity", "trace_representation"),
    "golaykit_tools.research.sequence": ("sequence",),
    "golaykit_tools.research.switching": ("switch",),
    "golaykit_tools.research.terms": ("quadratic_terms",),
    "golaykit_tools.signals.ambiguity": ("Ambiguity", "ambiguity"),
    "golaykit_tools.signals.train": ("PulseTrain",),
    "golaykit_tools.sweep.drive": ("SweepResult", "sweep"),
    "golaykit_tools.verify.files": ("read_sequences", "verify_file"),
    "golaykit_tools.verify.reading.matrices": ("read_matrix",),
    "golaykit_tools.verify.results": ("FileContents", "FileVerification", "SequenceSet", "Verdict"),
}

if TYPE_CHECKING:
    from golaykit import plot as plot
    from golaykit._algebra.butson import ButsonMatrix
    from golaykit._algebra.field import Field
    from golaykit._algebra.polynomial import truth_table
    from golaykit._algebra.roots import unit_roots
    from golaykit._algebra.two_level import TwoLevelSequence
    from golaykit._authoring.listing import PluginInfo, config_schema, list_plugins
    from golaykit._authoring.scaffold import new_plugin
    from golaykit._base.errors import CheckFailedError, GolaykitError, PluginError
    from golaykit._codes.claim import Claim
    from golaykit._codes.code import Code
    from golaykit._codes.stage import Stage
    from golaykit._codes.waveform import Waveform
    from golaykit._config.build import build
    from golaykit._config.examples import copy_examples, list_examples
    from golaykit._design.design import design
    from golaykit._design.result import Candidate, Design
    from golaykit._design.split import Split
    from golaykit._files.contents import InputFile, Reader, Skipped, Table
    from golaykit._files.recording import Recording, open_recording
    from golaykit._files.wav import write_wav
    from golaykit._host.direct import matrix, valid_options
    from golaykit._host.domain import Domain
    from golaykit._host.hooks import hookimpl
    from golaykit._host.interfaces import (
        Construction,
        MatrixSource,
        PermutationSource,
        Request,
        Score,
        SequenceSource,
        Sink,
    )
    from golaykit._host.registry import Registry
    from golaykit._host.target import Target
    from golaykit._options.declare import option
    from golaykit._proof.pmepr import pmepr
    from golaykit._proof.verification import Verification
    from golaykit._proof.verify import verify
    from golaykit._run.run import RunResult, run
    from golaykit_plugins.golay_pair import golay_pair
    from golaykit_tools.codebook.book import Codebook, Decoded, codebook
    from golaykit_tools.codebook.curves import SimulationResult
    from golaykit_tools.codebook.error_rates import ErrorRates, UncodedRates
    from golaykit_tools.codebook.simulate import simulate
    from golaykit_tools.correlator.factor import adder_network
    from golaykit_tools.correlator.matched_filter import matched_filter
    from golaykit_tools.correlator.network import AdderNetwork, Tap
    from golaykit_tools.correlator.stream import Correlator, correlate
    from golaykit_tools.link.decode_file import DecodedFile, decode_file
    from golaykit_tools.link.encode_file import EncodedFile, encode_file
    from golaykit_tools.link.link_estimate import LinkEstimate
    from golaykit_tools.measure.doppler import delay_doppler
    from golaykit_tools.measure.doppler_map import DelayDoppler
    from golaykit_tools.measure.measure import measure
    from golaykit_tools.measure.result import Measurement, Receiver
    from golaykit_tools.paper.reproduce import Reproduction, reproduce
    from golaykit_tools.paper.statements import Statement
    from golaykit_tools.research.anf import Formula, anf
    from golaykit_tools.research.catalogue import Catalogue
    from golaykit_tools.research.classify import MatrixClass, Witness, classify
    from golaykit_tools.research.count import Count, count, count_classes, count_each
    from golaykit_tools.research.explore import Exploration, explore
    from golaykit_tools.research.polynomials import (
        bijective_gbfs,
        interpolate,
        permutation_polynomials,
    )
    from golaykit_tools.research.recurrence import linear_complexity, trace_representation
    from golaykit_tools.research.sequence import sequence
    from golaykit_tools.research.switching import switch
    from golaykit_tools.research.terms import quadratic_terms
    from golaykit_tools.signals.ambiguity import Ambiguity, ambiguity
    from golaykit_tools.signals.train import PulseTrain
    from golaykit_tools.sweep.drive import SweepResult, sweep
    from golaykit_tools.verify.files import read_sequences, verify_file
    from golaykit_tools.verify.reading.matrices import read_matrix
    from golaykit_tools.verify.results import FileContents, FileVerification, SequenceSet, Verdict
else:
    _find = _lazy_names(__name__, _NAMES_OF)

    def __getattr__(name: str) -> object:
        is_module = name in ("plot", "testing", "toolkit")
        return importlib.import_module(f"golaykit.{name}") if is_module else _find(name)

    def __dir__() -> list[str]:
        return list(__all__)


__all__ = [
    "AdderNetwork",
    "Ambiguity",
    "ButsonMatrix",
    "Candidate",
    "Catalogue",
    "CheckFailedError",
    "Claim",
    "Code",
    "Codebook",
    "Construction",
    "Correlator",
    "Count",
    "Decoded",
    "DecodedFile",
    "DelayDoppler",
    "Design",
    "Domain",
    "EncodedFile",
    "ErrorRates",
    "Exploration",
    "Field",
    "FileContents",
    "FileVerification",
    "Formula",
    "GolaykitError",
    "InputFile",
    "LinkEstimate",
    "MatrixClass",
    "MatrixSource",
    "Measurement",
    "PermutationSource",
    "PluginError",
    "PluginInfo",
    "PulseTrain",
    "Reader",
    "Receiver",
    "Recording",
    "Registry",
    "Reproduction",
    "Request",
    "RunResult",
    "Score",
    "SequenceSet",
    "SequenceSource",
    "SimulationResult",
    "Sink",
    "Skipped",
    "Split",
    "Stage",
    "Statement",
    "SweepResult",
    "Table",
    "Tap",
    "Target",
    "TwoLevelSequence",
    "UncodedRates",
    "Verdict",
    "Verification",
    "Waveform",
    "Witness",
    "__version__",
    "adder_network",
    "ambiguity",
    "anf",
    "bijective_gbfs",
    "build",
    "classify",
    "codebook",
    "config_schema",
    "copy_examples",
    "correlate",
    "count",
    "count_classes",
    "count_each",
    "decode_file",
    "delay_doppler",
    "design",
    "encode_file",
    "explore",
    "golay_pair",
    "hookimpl",
    "interpolate",
    "linear_complexity",
    "list_examples",
    "list_plugins",
    "matched_filter",
    "matrix",
    "measure",
    "new_plugin",
    "open_recording",
    "option",
    "permutation_polynomials",
    "pmepr",
    "quadratic_terms",
    "read_matrix",
    "read_sequences",
    "reproduce",
    "run",
    "sequence",
    "simulate",
    "sweep",
    "switch",
    "trace_representation",
    "truth_table",
    "unit_roots",
    "valid_options",
    "verify",
    "verify_file",
    "write_wav",
]
