"""From a config to its code."""

from __future__ import annotations

from typing import Any, cast

import attrs

from golaykit._base.errors import GolaykitError, located_at
from golaykit._codes.claim import Claim, kind_of
from golaykit._codes.code import Code
from golaykit._codes.views import ConvertedCode
from golaykit._config import short_forms
from golaykit._config.chain import alphabet
from golaykit._config.load import ConfigLike, LoadedConfig, load
from golaykit._config.sections import CodeSection, Sections
from golaykit._host.configured import ConfiguredPlugin
from golaykit._host.registry import Registry
from golaykit._host.resolve import to_toml
from golaykit._proof.check import Checked, FalseClaimError, check


def build(config: ConfigLike, *, registry: Registry | None = None) -> Code:
    """Make the code of a config, without writing any file.

    The code is lazy where its construction is, so a block of a very long code costs little.
    `verify` proves it, and `run` proves it and writes it.

    Parameters
    ----------
    config : str, path, open file or dict
        A TOML file, a run record, or a dict with the same structure as the TOML.
    registry : Registry, optional
        The plugins to use; by default the installed ones.

    Returns
    -------
    Code

    Examples
    --------
    >>> import golaykit
    >>> config = {"code": {"kind": "css", "m": 2}, "matrix": {"plugin": "dft", "size": 2}}
    >>> golaykit.build(config).phases
    array([[0, 0, 0, 1],
           [0, 1, 0, 0]], dtype=uint8)
    """
    return _code_and_keys(load(config, registry))[0]


def assemble(config: LoadedConfig) -> tuple[Code, dict[str, Any]]:
    """The code, and the resolved config, which makes the same code with nothing else at hand."""
    code, resolved = _code_and_keys(config)
    with located_at(file=config.file):
        sections = config.sections
        added = {k: v for k, v in config.added.items() if getattr(v, "recorded", False)}
        others = {"construction": sections.construction, **added}
        others = to_toml(others | {"waveform": sections.waveform, "sink": sections.sink})
    return code, resolved | {key: value for key, value in others.items() if value}


def check_claim(code: Code, config: LoadedConfig) -> Checked:
    """Check the code of a config. A false claim is blamed on the innermost construction."""
    try:
        return check(code)
    except FalseClaimError:
        for construction in config.constructions:
            construction.answer_for_claim()
        raise


def _code_and_keys(config: LoadedConfig) -> tuple[Code, dict[str, Any]]:
    sections = config.sections
    with located_at(file=config.file):
        if sections.construction is None:
            whole, resolved = short_forms.complete_code(sections, config.seed)
        else:
            whole, resolved = _construction(sections)
        resolved["code"]["seed"] = config.seed
        shape = _chosen_shape(whole, sections.code)
        q = resolved["code"]["q"]
        part = whole if (shape, q) == (whole.shape, whole.q) else ConvertedCode(whole, shape, q)
        if sections.code.array is not None:
            part = _as_arrays(part, sections.code.array)
        if sections.zcz and sections.code.array:
            raise GolaykitError("has no meaning beside [zcz]", key="code.array")
        code, zone_keys = short_forms.with_zone(part, sections)
    return code, resolved | zone_keys


def _as_arrays(code: Code, sides: list[int]) -> Code:
    """A chain is a set of arrays for any sides that are powers of its base. The proof decides."""
    try:
        claim = attrs.evolve(code.claim or Claim(), array=sides)
        kind_of(claim, code.grid)
    except GolaykitError as error:
        raise GolaykitError(error.cause, key="code.array") from None
    return ConvertedCode(code, code.shape, code.q, claim)


def _construction(sections: Sections) -> tuple[Code, dict[str, Any]]:
    short_forms.refuse_beside(sections, "[construction]", also=("golay", "factor"))
    code = cast(ConfiguredPlugin, sections.construction).code()
    q = alphabet(sections.code.q, {"the construction": code.q})
    return code, {"code": to_toml(sections.code) | {"q": q}}


def _chosen_shape(code: Code, section: CodeSection) -> tuple[int, ...]:
    """The shape of the part of a code that `kind` and `sets` ask for."""
    rows, members, length = code.grid
    if section.sets is not None:
        if section.kind is not None:
            raise GolaykitError("has no meaning beside kind; leave one out", key="code.sets")
        if section.sets > rows:
            cause = f"is {section.sets:,}, but the construction gives only {rows}"
            raise GolaykitError(cause, key="code.sets")
        return (section.sets, members, length) if len(code.shape) == 3 else code.shape
    if section.kind == "ccc" and code.kind != "ccc":
        cause = f'is "ccc", but the construction gives a {code.title}; leave kind out to take that'
        raise GolaykitError(cause, key="code.kind")
    return code.shape[{"sequence": -1, "css": -2}.get(section.kind or "", 0) :]
