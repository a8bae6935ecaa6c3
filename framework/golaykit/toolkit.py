"""What a command or a plugin needs from the core, beside the public names of `golaykit`.

The built-in tools use nothing else. Each name is imported when it is first used.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from golaykit._base.lazy import lazy_names

_NAMES_OF = {
    "golaykit._algebra.butson": ("dephase", "is_character_table"),
    "golaykit._algebra.correlation": ("Correlations",),
    "golaykit._algebra.inference": ("infer_matrix",),
    "golaykit._algebra.integers": ("can_cancel", "digit_system", "is_prime"),
    "golaykit._algebra.roots": ("reduce_alphabet",),
    "golaykit._base.arrays": (
        "Array",
        "ComplexArray",
        "FloatArray",
        "IntArray",
        "as_alphabet",
        "as_integer",
        "as_integers",
        "as_numbers",
        "as_phases",
        "padded",
        "phase_dtype",
    ),
    "golaykit._base.errors": ("brief", "describe_os_error", "located_at", "suggest"),
    "golaykit._base.extras": ("needing_extras",),
    "golaykit._base.paths": ("as_path",),
    "golaykit._base.progress": ("track",),
    "golaykit._base.threads": ("core_count", "each", "one_blas_thread", "share", "work_alone"),
    "golaykit._cli.common": ("Outcome", "PATH", "command", "out_option"),
    "golaykit._cli.text": ("columns", "facts", "named_options", "ratio"),
    "golaykit._codes.inspection": ("digit_tables", "origin"),
    "golaykit._codes.views": ("select",),
    "golaykit._config.chain": ("common_size",),
    "golaykit._config.config": ("Config",),
    "golaykit._config.load": ("ConfigLike",),
    "golaykit._config.save": ("toml_text", "toml_value"),
    "golaykit._files.csv_text": ("csv_text",),
    "golaykit._files.formats": ("SAMPLE_FORMATS", "format_to_write", "recording_format"),
    "golaykit._files.inputs": ("guarding_inputs", "protect_input"),
    "golaykit._files.sigmf_meta": ("write_sigmf_meta",),
    "golaykit._files.staging": ("Staging", "atomic_file", "locked", "require_space", "staged"),
    "golaykit._files.text": ("read_bytes",),
    "golaykit._host.blame": ("is_crash",),
    "golaykit._host.configured": ("as_permutation",),
    "golaykit._host.direct": ("make_plugin",),
    "golaykit._host.readers": ("ask_readers",),
    "golaykit._host.recipe": ("PluginRecipe",),
    "golaykit._options.checker": ("check_fields",),
    "golaykit._proof.arguments": ("refuse_bare_phases",),
    "golaykit._proof.arrays": ("spread",),
    "golaykit._proof.check": ("check",),
    "golaykit._proof.values": ("Symbols",),
}

if TYPE_CHECKING:
    from golaykit._algebra.butson import dephase, is_character_table
    from golaykit._algebra.correlation import Correlations
    from golaykit._algebra.inference import infer_matrix
    from golaykit._algebra.integers import can_cancel, digit_system, is_prime
    from golaykit._algebra.roots import reduce_alphabet
    from golaykit._base import limits, randomness
    from golaykit._base.arrays import (
        Array,
        ComplexArray,
        FloatArray,
        IntArray,
        as_alphabet,
        as_integer,
        as_integers,
        as_numbers,
        as_phases,
        padded,
        phase_dtype,
    )
    from golaykit._base.errors import brief, describe_os_error, located_at, suggest
    from golaykit._base.extras import needing_extras
    from golaykit._base.paths import as_path
    from golaykit._base.progress import track
    from golaykit._base.threads import core_count, each, one_blas_thread, share, work_alone
    from golaykit._cli.common import PATH, Outcome, command, out_option
    from golaykit._cli.text import columns, facts, named_options, ratio
    from golaykit._codes.inspection import digit_tables, origin
    from golaykit._codes.views import select
    from golaykit._config.chain import common_size
    from golaykit._config.config import Config
    from golaykit._config.load import ConfigLike
    from golaykit._config.save import toml_text, toml_value
    from golaykit._files.csv_text import csv_text
    from golaykit._files.formats import SAMPLE_FORMATS, format_to_write, recording_format
    from golaykit._files.inputs import guarding_inputs, protect_input
    from golaykit._files.sigmf_meta import write_sigmf_meta
    from golaykit._files.staging import Staging, atomic_file, locked, require_space, staged
    from golaykit._files.text import read_bytes
    from golaykit._host.blame import is_crash
    from golaykit._host.configured import as_permutation
    from golaykit._host.direct import make_plugin
    from golaykit._host.readers import ask_readers
    from golaykit._host.recipe import PluginRecipe
    from golaykit._options.checker import check_fields
    from golaykit._proof.arguments import refuse_bare_phases
    from golaykit._proof.arrays import spread
    from golaykit._proof.check import check
    from golaykit._proof.values import Symbols
else:
    _find = lazy_names(__name__, _NAMES_OF)

    def __getattr__(name: str) -> object:
        is_module = name in ("limits", "randomness")
        return _import_module(f"golaykit._base.{name}") if is_module else _find(name)

    def __dir__() -> list[str]:
        return list(__all__)


__all__ = [
    "PATH",
    "SAMPLE_FORMATS",
    "Array",
    "ComplexArray",
    "Config",
    "ConfigLike",
    "Correlations",
    "FloatArray",
    "IntArray",
    "Outcome",
    "PluginRecipe",
    "Staging",
    "Symbols",
    "as_alphabet",
    "as_integer",
    "as_integers",
    "as_numbers",
    "as_path",
    "as_permutation",
    "as_phases",
    "ask_readers",
    "atomic_file",
    "brief",
    "can_cancel",
    "check",
    "check_fields",
    "columns",
    "command",
    "common_size",
    "core_count",
    "csv_text",
    "dephase",
    "describe_os_error",
    "digit_system",
    "digit_tables",
    "each",
    "facts",
    "format_to_write",
    "guarding_inputs",
    "infer_matrix",
    "is_character_table",
    "is_crash",
    "is_prime",
    "lazy_names",
    "limits",
    "located_at",
    "locked",
    "make_plugin",
    "named_options",
    "needing_extras",
    "one_blas_thread",
    "origin",
    "out_option",
    "padded",
    "phase_dtype",
    "protect_input",
    "randomness",
    "ratio",
    "read_bytes",
    "recording_format",
    "reduce_alphabet",
    "refuse_bare_phases",
    "require_space",
    "select",
    "share",
    "spread",
    "staged",
    "suggest",
    "toml_text",
    "toml_value",
    "track",
    "work_alone",
    "write_sigmf_meta",
]
