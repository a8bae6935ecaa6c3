"""The core's own commands. They are registered through the hook, like all others."""

from golaykit._host.hooks import hookimpl

_SUMMARIES = {
    "run": "Build a config's code, prove it, and write its files.",
    "design": "Find what can be built at or near a size and length.",
    "verify": "Say what the sequences in a file are, or where they fail.",
    "measure": "Get impulse responses from recordings of the files that a run wrote.",
    "examples": "List the example configs, or copy them.",
    "sequence": "Print a two-level sequence, its trace form and linear complexity.",
    "anf": "Print the formula of a member.",
    "count": "Count a family of sequences exactly, with its rate and distance.",
    "classify": "Sort matrices into equivalence classes, or find new classes.",
    "reproduce": "Recompute the paper's examples, corollaries and table.",
    "encode": "Turn a file into low-PMEPR OFDM samples.",
    "decode": "Recover a file from OFDM samples.",
    "simulate": "Measure a codebook's error rates and PMEPR.",
    "sweep": "Score a grid of configs or a sample of words, and keep the best.",
    "plugins": "List the plugins, or show the options of one.",
    "new-plugin": "Write a new plugin package with an example and tests.",
    "check-plugin": "Run the conformance checks on plugins.",
}
# These keep their names against an outside command. Never add to them.
_RESERVED_NAMES = " ".join(_SUMMARIES)


@hookimpl
def golaykit_commands() -> dict[str, tuple[str, str]]:
    return {
        name: (f"golaykit._cli.{name.replace('-', '_')}:main", summary)
        for name, summary in _SUMMARIES.items()
    }


@hookimpl
def golaykit_config_sections() -> dict[str, str]:
    return {
        "codebook": "golaykit._research.section:CodebookSection",
        "sweep": "golaykit._sweep.section:SweepSection",
    }
