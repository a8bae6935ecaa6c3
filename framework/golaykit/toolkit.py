"""What tools and plugins need from the core, beside the public names."""

from golaykit._cli.common import PATH, Outcome, command
from golaykit._files.formats import SAMPLE_FORMATS, format_to_write, recording_format
from golaykit._files.sigmf_meta import write_sigmf_meta
from golaykit._files.staging import atomic_file, staged

__all__ = [
    "PATH",
    "SAMPLE_FORMATS",
    "Outcome",
    "atomic_file",
    "command",
    "format_to_write",
    "recording_format",
    "staged",
    "write_sigmf_meta",
]
