"""`[golay]`, `[[factor]]` and `[zcz]`: short forms of three built-in constructions."""

from __future__ import annotations

from typing import Any

from golaykit._base.errors import GolaykitError, located_at
from golaykit._codes.chain import ChainCode
from golaykit._codes.code import Code
from golaykit._codes.views import ConvertedCode
from golaykit._config.chain import alphabet, build_chain
from golaykit._config.sections import CodeSection, FactorSection, Sections
from golaykit._host.plugin import BUILT_IN
from golaykit._host.registry import installed_registry
from golaykit._host.resolve import to_toml
from golaykit._host.structure import ConfigReader

Built = tuple[Code, dict[str, Any]]
"""A code and its resolved keys."""

_CHAIN_SECTIONS = ("matrix", "permutation", "link")
_CHAIN_KEYS = ("m", "variable_order", "linear")


def replacing_the_chain(sections: Sections) -> str | None:
    """The section that makes the config's code something other than a chain, if there is one."""
    keys = ("construction", "golay", "factor", "zcz")
    return next((key for key in keys if getattr(sections, key) is not None), None)


def refuse_beside(spec: FactorSection, chosen: str, also: tuple[str, ...] = ()) -> None:
    """Refuse the keys of a chain, and the sections `also`, beside the section `chosen`."""
    given = [key for key in (*_CHAIN_SECTIONS, *also) if getattr(spec, key)]
    given += [f"code.{key}" for key in _CHAIN_KEYS if getattr(spec.code, key)]
    if given:
        raise GolaykitError(f"has no meaning beside {chosen}", key=given[0])


def complete_code(sections: Sections, seed: int) -> Built:
    """The complete code of a config that has no `[construction]`. A chain has its kind already."""
    if sections.factor is None:
        return _single(sections, seed, "")
    return _product(sections, sections.factor, seed)


def with_zone(code: Code, sections: Sections) -> Built:
    """The code after `[zcz]`, if the config has that section."""
    if sections.zcz is None:
        return code, {}
    if code.kind != "ccc":
        raise GolaykitError('must be "ccc": [zcz] needs a complete code', key="code.kind")
    zoned = _built_in("zcz", "zcz", base=code, repeats=sections.zcz.repeats)
    return zoned, {"zcz": {"repeats": zoned.length // (code.grid[0] * code.length)}}


def shortened(table: dict[str, Any]) -> dict[str, Any]:
    """The sections of a config for a construction's table, in the short form if it has one."""
    factors = _factor_tables(table)
    if factors is None:
        return {"construction": table}
    return (
        factors[0] if len(factors) == 1 and set(factors[0]) != {"matrix"} else {"factor": factors}
    )


def _factor_tables(table: dict[str, Any]) -> list[dict[str, Any]] | None:
    name, keys = table["plugin"].removeprefix(f"{BUILT_IN}:"), set(table) - {"plugin"}
    if (name, keys) == ("chain", {"m", "matrix"}):
        return [{"code": {"m": table["m"]}, "matrix": table["matrix"]}]
    if (name, keys) == ("matrix", {"matrix"}):
        return [{"matrix": table["matrix"]}]
    if (name, keys) == ("golay", {"length"}):
        return [{"golay": {"length": table["length"]}}]
    if (name, keys) != ("product", {"factors"}):
        return None
    parts = [_factor_tables(factor) for factor in table["factors"]]
    return [factor for part in parts for factor in part or []] if all(parts) else None


def _single(spec: FactorSection, seed: int, place: str) -> Built:
    if spec.golay is None:
        chain, resolved = build_chain(spec, seed, place)
        code: Code = ChainCode(chain, spec.code.kind or "ccc")
    else:
        refuse_beside(spec, "[golay]")
        length, q = spec.golay.length, spec.code.q
        pair = _built_in("golay", "golay", length=length)
        if pair.q == 4 and q is not None and q % 4:
            cause = f"a pair of length {length} is made here only for a multiple of q = 4"
            raise GolaykitError(f"{cause}, not for {q}", key="golay.length")
        code = ConvertedCode(pair, pair.shape, alphabet(q, {"the pair": pair.q}))
        resolved = {"golay": to_toml(spec.golay)}
    return code, {"code": _code_keys(spec.code, code.q)} | resolved


def _product(sections: Sections, specs: list[FactorSection], seed: int) -> Built:
    refuse_beside(sections, "[[factor]]", also=("golay",))
    if not specs:
        raise GolaykitError("a product needs at least one factor", key="factor")
    factors, resolved = {}, []
    for i, spec in enumerate(specs):
        key = f"factor[{i}]"
        factors[key], table = _factor(spec, seed, key)
        resolved.append(table)
    q = alphabet(sections.code.q, {key: code.q for key, code in factors.items()})
    product = _built_in("product", "factor", factors=list(factors.values()))
    code = ConvertedCode(product, product.shape, q)
    return code, {"code": _code_keys(sections.code, q), "factor": resolved}


def _factor(spec: FactorSection, seed: int, key: str) -> Built:
    try:
        with located_at(key):
            own = spec.code
            if own.kind not in (None, "ccc") or (own.seed, own.sets, own.array) != (None,) * 3:
                cause = "kind, sets, array and seed belong in the [code] at the top"
                raise GolaykitError(cause, key="code")
            bare = (CodeSection(), CodeSection("ccc"))
            if spec.matrix and spec in [FactorSection(code, spec.matrix) for code in bare]:
                code = _built_in("matrix", "", matrix=spec.matrix.matrix())
                return code, {"matrix": to_toml(spec.matrix)}
            return _single(spec, seed, f"{key}.")
    except GolaykitError as error:
        # A plugin's key already starts at the top of the config.
        error.key = error.key.replace(f"{key}.{key}", key, 1)
        raise


def _code_keys(section: CodeSection, q: int) -> dict[str, Any]:
    default_kind = {} if section.sets else {"kind": "ccc"}
    return default_kind | to_toml(section) | {"q": q}


def _built_in(name: str, key: str, **options: Any) -> Code:
    """A short form means the built-in plugin, whatever the caller's registry holds."""
    table = {"plugin": f"{BUILT_IN}:{name}", **options}
    return ConfigReader(installed_registry()).source("construction", table, key).code()
