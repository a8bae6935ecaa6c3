"""The plugins of one registry, and finding one of them by its name."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import attrs

from golaykit._base.errors import GolaykitError, PluginError, brief, suggest
from golaykit._host.hooks import Wrapper, contributions, wrapped
from golaykit._host.kinds import KINDS, serving_as
from golaykit._host.plugin import BUILT_IN, Broken, Plugin

# The built-in names of the first release. Any other built-in gives way to an outside plugin of
# its name, which may be older than it.
_RESERVED_NAMES = {
    "matrix": "dft field-hadamard file kronecker paley table",
    "sequence": "dillon-dobbertin five-term gauss-sum glynn-1 glynn-2 gmw hall helleseth-gong "
    "legendre lin m-sequence segre subfield three-term trace values welch-gong",
    "permutation": "affine dickson gbf identity linearized monomial polynomial random table",
    "sink": "c-header coe csv iq json latex mat npy plot readmemh report sigmf",
}


def is_reserved(name: str, kind: str) -> bool:
    """Whether a built-in keeps this name against an outside plugin."""
    return _normalized(name) in _RESERVED_NAMES.get(kind, "").split()


@attrs.define
class PluginSet:
    """What the providers gave. One that is broken is noted with its reason and harms no other."""

    plugins: list[Plugin] = attrs.Factory(list)
    """The usable ones, after the hook wrappers."""
    broken: list[Broken] = attrs.Factory(list)
    _declared: list[Plugin] = attrs.Factory(list)
    _wrappers: list[Wrapper] = attrs.Factory(list)

    def copy(self) -> PluginSet:
        return PluginSet(*map(list, attrs.astuple(self, recurse=False)))

    def load(
        self, hooks: Callable[[], object], name: str, provider: str, version: str, *, replace: bool
    ) -> list[Broken]:
        """Add what `hooks()` provides, and return what turned out to be broken."""
        self.broken = [b for b in self.broken if not (replace and b.name == name)]
        known = len(self.broken)
        try:
            plugins, wrappers = contributions(hooks(), name, provider, version)
        except (Exception, SystemExit) as error:
            self.broken.append(Broken.by(error, name, provider))
        else:
            older = [w for w in self._wrappers if w.provider == provider and w.version != version]
            self._wrappers = [w for w in self._wrappers if w not in older] + wrappers
            self.add(plugins, replace=replace)
        return self.broken[known:]

    def add(self, plugins: list[Plugin], *, replace: bool) -> None:
        """With `replace`, they take the place of those of the same provider and name."""
        again = {(p.kind, _normalized(p.full_name)) for p in plugins if replace}
        kept = [p for p in self._declared if (p.kind, _normalized(p.full_name)) not in again]
        self.plugins = self._declared = kept + plugins
        for wrapper in list(self._wrappers):
            try:
                self.plugins = wrapped(self.plugins, wrapper)
            except (Exception, SystemExit) as error:
                self._wrappers.remove(wrapper)
                self.broken.append(Broken.by(error, KINDS[wrapper.kind].hook, wrapper.provider))

    def load_classes(self) -> PluginSet:
        """Load every class now, so that those that fail are listed as broken. Returns self."""
        for plugin in list(self.plugins):
            try:
                plugin.cls  # noqa: B018
            except PluginError as error:
                self.plugins = [other for other in self.plugins if other is not plugin]
                self.broken.append(
                    Broken.by(error.__cause__ or error, plugin.name, plugin.provider)
                )
        return self

    def of_kind(self, *kinds: str) -> list[Plugin]:
        """The plugins of these kinds, in the order of the kinds."""
        return [plugin for kind in kinds for plugin in self.plugins if plugin.kind == kind]

    def matching(self, name: str, kinds: Iterable[str] = KINDS) -> list[Plugin]:
        """The plugins called `name` or `provider:name`, or the error that explains their lack."""
        kinds, wanted = list(kinds), _normalized(name)
        usable = self.of_kind(*kinds)
        found = [p for p in usable if wanted in (_normalized(p.name), _normalized(p.full_name))]
        if found:
            return found
        what = f"{kinds[0]} plugin" if len(kinds) < len(KINDS) else "plugin"
        cause = f"there is no {what} {brief(name)}"
        other = next((p for p in self.of_kind(*KINDS) if name in (p.name, p.full_name)), None)
        if other:
            raise GolaykitError(f"{cause}; that is a {other.kind} plugin")
        known = {p.full_name if ":" in name else p.name for p in usable}
        cause += f"; {suggest(name, known)}"
        if not self.broken:
            raise GolaykitError(cause)
        suspects = self._broken_called(name) or self.broken
        reasons = "; ".join(map(str, suspects))
        raise PluginError(f"{cause} [{reasons}]", plugin=suspects[0].name) from suspects[0].error

    def find(self, name: str, kind: str, preferred: str | None = None) -> Plugin:
        """The one plugin of this name for a place of this kind; of `preferred`, if it has one."""
        found = self.matching(name, serving_as(kind))
        gives_way = all(p.provider == BUILT_IN and not is_reserved(p.name, p.kind) for p in found)
        if gives_way and ":" not in name and preferred != BUILT_IN:
            # The outside plugin of this name is missing, and ours would give other symbols.
            for broken in self._broken_called(name):
                raise PluginError(str(broken), plugin=name) from broken.error
            if preferred:
                cause = f"the record used {name!r} from {preferred}; install it, or add --plugin"
                raise GolaykitError(cause)
        strong = [p for p in found if p.provider != BUILT_IN or is_reserved(p.name, p.kind)]
        found = [plugin for plugin in found if plugin.provider == preferred] or strong or found
        rivals = sorted({plugin.full_name for plugin in found})
        if len(rivals) > 1:
            raise GolaykitError(
                f"{name!r} has more than one provider; write {' or '.join(map(repr, rivals))}"
            )
        if len({plugin.cls for plugin in found if plugin.kind == found[0].kind}) > 1:
            cause = f"{found[0].provider} provides two different plugins called {name!r}"
            raise PluginError(cause, plugin=name)
        return found[0]

    def name_for(self, plugin: Plugin) -> str:
        """The name to write in a config: with the provider, if another has the same name."""
        kinds = serving_as("matrix" if plugin.kind == "sequence" else plugin.kind)
        providers = {other.provider for other in self.matching(plugin.name, kinds)}
        return plugin.name if len(providers) == 1 else plugin.full_name

    def _broken_called(self, name: str) -> list[Broken]:
        words = set(map(_normalized, name.split(":")))
        return [b for b in self.broken if words & {_normalized(b.name), _normalized(b.provider)}]


def _normalized(name: str) -> str:
    """Package names treat `_` and `-` alike."""
    return name.replace("_", "-")
