"""From a config to its code: a chain, a Golay pair or a product, and then perhaps a ZCZ set."""

from __future__ import annotations

from functools import reduce
from typing import Any

from golaykit._base.errors import GolaykitError, located_at
from golaykit._codes.chain import ChainCode
from golaykit._codes.code import Code
from golaykit._codes.golay import golay_code
from golaykit._codes.product import ConvertedCode, MatrixCode, ProductCode
from golaykit._codes.zcz import ZczCode
from golaykit._config.chain import alphabet, build_chain
from golaykit._config.load import Config, ConfigLike, load
from golaykit._config.sections import CodeSection, FactorSection, Sections
from golaykit._host.configured import to_toml
from golaykit._host.registry import Registry


def build(config: ConfigLike, *, registry: Registry | None = None) -> Code:
    """The lazy `Code` of a config: a TOML file, a run record, or a dict shaped like the TOML.

    Nothing is written, and no symbol is computed yet.

    >>> build({"code": {"kind": "css", "m": 2}, "matrix": {"plugin": "dft", "size": 2}}).phases
    array([[0, 0, 0, 1],
           [0, 1, 0, 0]], dtype=uint8)
    """
    return assemble(load(config, registry))[0]


def assemble(config: Config) -> tuple[Code, dict[str, Any]]:
    """The code, and the resolved config, which makes the same code with nothing else at hand."""
    sections = config.sections
    with located_at(file=config.file):
        if sections.factor is None:
            code, resolved = _single(sections, config.seed, "")
        else:
            code, resolved = _product(sections, sections.factor, config.seed)
        resolved["code"]["seed"] = config.seed
        if sections.zcz is not None:
            if code.kind != "ccc":
                raise GolaykitError('must be "ccc": [zcz] needs a complete code', key="code.kind")
            with located_at("zcz"):
                code = zone_code = ZczCode(code, sections.zcz.repeats)
            resolved["zcz"] = {"repeats": zone_code.repeats}
        others = {"codebook": to_toml(sections.codebook), "sink": to_toml(sections.sink)}
    return code, resolved | {key: value for key, value in others.items() if value}


def _single(spec: FactorSection, seed: int, place: str) -> tuple[Code, dict[str, Any]]:
    if spec.golay is None:
        chain, resolved = build_chain(spec, seed, place)
        return ChainCode(chain, spec.code.kind), resolved
    _refuse_chain_keys(spec, "[golay]")
    with located_at("golay"):
        pair = golay_code(spec.golay.length, spec.code.q)
    code = ConvertedCode(pair, spec.code.kind, alphabet(spec.code.q, {"the pair": pair.q}))
    return code, {"code": to_toml(spec.code) | {"q": code.q}, "golay": to_toml(spec.golay)}


def _product(
    sections: Sections, specs: list[FactorSection], seed: int
) -> tuple[Code, dict[str, Any]]:
    _refuse_chain_keys(sections, "[[factor]]", also=("golay",))
    if not specs:
        raise GolaykitError("a product needs at least one factor", key="factor")
    factors, resolved = {}, []
    for i, spec in enumerate(specs):
        key = f"factor[{i}]"
        factors[key], table = _factor(spec, seed, key)
        resolved.append(table)
    q = alphabet(sections.code.q, {key: code.q for key, code in factors.items()})
    with located_at("factor"):
        product = reduce(lambda outer, inner: ProductCode(outer, inner, q), factors.values())
    code = ConvertedCode(product, sections.code.kind, q)
    return code, {"code": to_toml(sections.code) | {"q": q}, "factor": resolved}


def _factor(spec: FactorSection, seed: int, key: str) -> tuple[Code, dict[str, Any]]:
    try:
        with located_at(key):
            if spec.code.kind != "ccc" or spec.code.seed is not None:
                raise GolaykitError("kind and seed belong in the [code] at the top", key="code")
            if spec.matrix and spec == FactorSection(CodeSection(), spec.matrix):
                return MatrixCode(spec.matrix.matrix()), {"matrix": to_toml(spec.matrix)}
            return _single(spec, seed, f"{key}.")
    except GolaykitError as error:
        # A plugin's key already starts at the top of the config.
        error.key = error.key.replace(f"{key}.{key}", key, 1)
        raise


def _refuse_chain_keys(spec: FactorSection, chosen: str, also: tuple[str, ...] = ()) -> None:
    given = [key for key in ("matrix", "permutation", "link", *also) if getattr(spec, key)]
    given += [f"code.{key}" for key in ("m", "variable_order", "linear") if getattr(spec.code, key)]
    if given:
        raise GolaykitError(f"has no meaning beside {chosen}", key=given[0])
