"""Impulse responses from recordings of what a run wrote."""

from golaykit import hookimpl

_RESERVED_NAMES = "measure"


@hookimpl
def golaykit_commands() -> dict[str, tuple[str, str]]:
    return {
        "measure": (
            f"{__name__}.command:main",
            "Get impulse responses from recordings of the files that a run wrote.",
        ),
        "delay-doppler": (
            f"{__name__}.doppler_command:main",
            "Map the echoes of a train of pulses over delay and Doppler shift.",
        ),
    }
