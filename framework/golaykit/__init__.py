"""Complementary sequence sets, complete complementary codes and low-PMEPR OFDM codebooks.

The names in `__all__`, and the modules `golaykit.plot` and `golaykit.testing`, are the whole
public interface. Each is imported when it is first used, so that the command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING

from golaykit._base.version import __version__

_NAMES_OF = {
    "_algebra.butson": ("ButsonMatrix",),
    "_algebra.field": ("Field",),
    "_algebra.polynomial": ("truth_table",),
    "_algebra.recurrence": ("linear_complexity", "trace_representation"),
    "_algebra.roots": ("unit_roots",),
    "_algebra.two_level": ("TwoLevelSequence",),
    "_proof.matched_filter": ("matched_filter",),
    "_proof.pmepr": ("pmepr",),
    "_proof.verification": ("Verification",),
    "_proof.verify": ("verify",),
    "_authoring.listing": ("PluginInfo", "config_schema", "list_plugins"),
    "_authoring.scaffold": ("new_plugin",),
    "_base.errors": ("CheckFailedError", "GolaykitError", "PluginError"),
    "_codes.claim": ("Claim",),
    "_codes.code": ("Code",),
    "_codes.stage": ("Stage",),
    "_config.build": ("build",),
    "_config.examples": ("copy_examples", "list_examples"),
    "_design.design": ("design",),
    "_design.golay_pair": ("golay_pair",),
    "_design.result": ("Candidate", "Design"),
    "_design.split": ("Split",),
    "_files.contents": ("InputFile", "Reader", "Skipped", "Table"),
    "_files.recording": ("Recording", "open_recording"),
    "_files.wav": ("write_wav",),
    "_host.direct": ("matrix", "valid_options"),
    "_research.sequence": ("sequence",),
    "_host.domain": ("Domain",),
    "_host.interfaces": (
        "Construction",
        "MatrixSource",
        "PermutationSource",
        "Request",
        "Score",
        "SequenceSource",
        "Sink",
    ),
    "_host.hooks": ("hookimpl",),
    "_options.declare": ("option",),
    "_host.registry": ("Registry",),
    "_host.target": ("Target",),
    "_measure.measure": ("measure",),
    "_measure.result": ("Measurement", "Receiver"),
    "_ofdm.codebook": ("Codebook", "Decoded", "codebook"),
    "_ofdm.curves": ("SimulationResult",),
    "_ofdm.decode_file": ("DecodedFile", "decode_file"),
    "_ofdm.encode_file": ("EncodedFile", "encode_file"),
    "_ofdm.error_rates": ("ErrorRates", "UncodedRates"),
    "_ofdm.link_estimate": ("LinkEstimate",),
    "_ofdm.simulate": ("simulate",),
    "_reading.matrices": ("read_matrix",),
    "_research.anf": ("Formula", "anf"),
    "_research.catalogue": ("Catalogue",),
    "_research.classify": ("MatrixClass", "Witness", "classify"),
    "_research.count": ("Count", "count", "count_classes", "count_each"),
    "_research.explore": ("Exploration", "explore"),
    "_research.paper": ("Statement",),
    "_research.polynomials": ("bijective_gbfs", "interpolate", "permutation_polynomials"),
    "_research.reproduce": ("Reproduction", "reproduce"),
    "_research.switching": ("switch",),
    "_research.terms": ("quadratic_terms",),
    "_run.run": ("RunResult", "run"),
    "_signals.ambiguity": ("Ambiguity", "ambiguity"),
    "_signals.correlator.factor": ("adder_network",),
    "_signals.correlator.network": ("AdderNetwork", "Tap"),
    "_signals.correlator.stream": ("Correlator", "correlate"),
    "_signals.train": ("PulseTrain",),
    "_codes.waveform": ("Waveform",),
    "_sweep.drive": ("SweepResult", "sweep"),
    "_verify.files": ("read_sequences", "verify_file"),
    "_verify.results": ("FileContents", "FileVerification", "SequenceSet", "Verdict"),
}

if TYPE_CHECKING:
    from golaykit import plot as plot
    from golaykit._algebra.butson import ButsonMatrix
    from golaykit._algebra.field import Field
    from golaykit._algebra.polynomial import truth_table
    from golaykit._algebra.recurrence import linear_complexity, trace_representation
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
    from golaykit._design.golay_pair import golay_pair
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
    from golaykit._measure.measure import measure
    from golaykit._measure.result import Measurement, Receiver
    from golaykit._ofdm.codebook import Codebook, Decoded, codebook
    from golaykit._ofdm.curves import SimulationResult
    from golaykit._ofdm.decode_file import DecodedFile, decode_file
    from golaykit._ofdm.encode_file import EncodedFile, encode_file
    from golaykit._ofdm.error_rates import ErrorRates, UncodedRates
    from golaykit._ofdm.link_estimate import LinkEstimate
    from golaykit._ofdm.simulate import simulate
    from golaykit._options.declare import option
    from golaykit._proof.matched_filter import matched_filter
    from golaykit._proof.pmepr import pmepr
    from golaykit._proof.verification import Verification
    from golaykit._proof.verify import verify
    from golaykit._reading.matrices import read_matrix
    from golaykit._research.anf import Formula, anf
    from golaykit._research.catalogue import Catalogue
    from golaykit._research.classify import MatrixClass, Witness, classify
    from golaykit._research.count import Count, count, count_classes, count_each
    from golaykit._research.explore import Exploration, explore
    from golaykit._research.paper import Statement
    from golaykit._research.polynomials import bijective_gbfs, interpolate, permutation_polynomials
    from golaykit._research.reproduce import Reproduction, reproduce
    from golaykit._research.sequence import sequence
    from golaykit._research.switching import switch
    from golaykit._research.terms import quadratic_terms
    from golaykit._run.run import RunResult, run
    from golaykit._signals.ambiguity import Ambiguity, ambiguity
    from golaykit._signals.correlator.factor import adder_network
    from golaykit._signals.correlator.network import AdderNetwork, Tap
    from golaykit._signals.correlator.stream import Correlator, correlate
    from golaykit._signals.train import PulseTrain
    from golaykit._sweep.drive import SweepResult, sweep
    from golaykit._verify.files import read_sequences, verify_file
    from golaykit._verify.results import FileContents, FileVerification, SequenceSet, Verdict
else:

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_OF.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f"golaykit.{module}"), name)
                return globals()[name]
        if name in ("plot", "testing"):
            return importlib.import_module(f"golaykit.{name}")
        raise AttributeError(f"module 'golaykit' has no attribute {name!r}")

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
