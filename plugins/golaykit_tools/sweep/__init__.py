"""A grid over config keys, and samples of a codebook."""

from golaykit import hookimpl

_RESERVED_NAMES = "sweep"


@hookimpl
def golaykit_commands() -> dict[str, tuple[str, str]]:
    return {
        "sweep": (
            f"{__name__}.command:main",
            "Score a grid of configs or a sample of words, and keep the best.",
        ),
    }


@hookimpl
def golaykit_config_sections() -> dict[str, str]:
    return {"sweep": f"{__name__}.section:SweepSection"}
