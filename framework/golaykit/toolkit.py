"""What tools and plugins need from the core, beside the public names."""

from golaykit._cli.common import PATH, Outcome, command
from golaykit._files.formats import SAMPLE_FORMATS, format_to_write, recording_format
from golaykit._files.sigmf_meta import write_sigmf_meta

__all__ = [
    "PATH",
    "SAMPLE_FORMATS",
    "Outcome",
    "command",
    "format_to_write",
    "recording_format",
    "write_sigmf_meta",
]
