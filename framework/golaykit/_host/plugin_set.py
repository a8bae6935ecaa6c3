"""The plugins of one registry, and finding one of them by its name."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from golaykit._base.errors import GolaykitError, PluginError, brief, suggest
from golaykit._host.hooks import Wrapper, contributions, wrapped
from golaykit._host.kinds import HOOK_OF_KIND, KINDS, LISTED_KINDS, serving_as
from golaykit._host.plugin import BUILT_IN, Broken, Plugin


class PluginSet:
    """What the providers gave. One that is broken is noted with its reason and harms no other."""

    def __init__(self) -> None:
        self.usable: list[Plugin] = []
        """Of all kinds, after the hook wrappers."""
        self.broken: list[Broken] = []
        self._declared: list[Plugin] = []
        self._wrappers: list[Wrapper] = []

    @property
    def plugins(self) -> list[Plugin]:
        """The usable ones that a config can name: neither commands nor sections."""
        return [plugin for plugin in self.usable if plugin.kind in KINDS]

    def copy(self) -> PluginSet:
        twin = PluginSet()
        vars(twin).update({name: list(items) for name, items in vars(self).items()})
        return twin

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
        kept = self._declared
        if replace:
            again = {(p.kind, _normalized(p.full_name)) for p in plugins}
            kept = [p for p in kept if (p.kind, _normalized(p.full_name)) not in again]
        self.usable = self._declared = kept + plugins
        for wrapper in list(self._wrappers):
            try:
                self.usable = wrapped(self.usable, wrapper)
            except (Exception, SystemExit) as error:
                self._wrappers.remove(wrapper)
                self.broken.append(Broken.by(error, HOOK_OF_KIND[wrapper.kind], wrapper.provider))

    def load_classes(self) -> PluginSet:
        """Load every class now, so that those that fail are listed as broken. Returns self.

        A command whose summary is known stays as it is, because it may take long to import.
        """
        for plugin in [plugin for plugin in self.usable if not plugin.declared_summary]:
            try:
                plugin.cls  # noqa: B018
            except PluginError as error:
                self.usable = [other for other in self.usable if other is not plugin]
                self.broken.append(
                    Broken.by(error.__cause__ or error, plugin.name, plugin.provider)
                )
        return self

    def of_kind(self, *kinds: str) -> list[Plugin]:
        """The plugins of these kinds, in the order of the kinds."""
        return [plugin for kind in kinds for plugin in self.usable if plugin.kind == kind]

    def matching(self, name: str, kinds: Iterable[str] = LISTED_KINDS) -> list[Plugin]:
        """The plugins called `name` or `provider:name`, or the error that explains their lack."""
        kinds, wanted = list(kinds), _normalized(name)
        usable = self.of_kind(*kinds)
        found = [p for p in usable if wanted in (_normalized(p.name), _normalized(p.full_name))]
        if found:
            return found
        what = f"{kinds[0]} plugin" if len(kinds) < len(KINDS) else "plugin"
        cause = f"there is no {what} {brief(name)}"
        other = next(
            (p for p in self.of_kind(*LISTED_KINDS) if name in (p.name, p.full_name)), None
        )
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
        gives_way = all(p.provider == BUILT_IN and not p.is_reserved for p in found)
        if gives_way and ":" not in name and preferred != BUILT_IN:
            # The outside plugin of this name is missing, and ours would give other symbols.
            for broken in self._broken_called(name):
                raise PluginError(str(broken), plugin=name) from broken.error
            if preferred:
                cause = f"the record used {name!r} from {preferred}; install it, or add --plugin"
                raise GolaykitError(cause)
        strong = [p for p in found if p.provider != BUILT_IN or p.is_reserved]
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

    def by_name(self, kind: str) -> dict[str, Plugin]:
        """The commands or the sections, each under the name that a user types.

        Of several with one name, a reserved built-in keeps it, or else a lone outside one takes
        it. The others go by `provider:name`.
        """
        plugins, found = self.of_kind(kind), {}
        for plugin in plugins:
            rivals = [other for other in plugins if other.name == plugin.name]
            reserved = [other for other in rivals if other.is_reserved]
            owners = reserved or [other for other in rivals if other.provider != BUILT_IN] or rivals
            found[plugin.name if owners == [plugin] else plugin.full_name] = plugin
        return found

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
