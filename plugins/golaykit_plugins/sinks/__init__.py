"""Output formats."""

from collections.abc import Mapping

from golaykit import hookimpl
from golaykit_plugins._lazy import LazyClasses

_CLASSES = {
    "c-header": "c_header.CHeader",
    "coe": "memory.Coe",
    "csv": "csv.Csv",
    "iq": "iq.Iq",
    "json": "json.Json",
    "latex": "latex.Latex",
    "mat": "mat.Mat",
    "npy": "npy.Npy",
    "plot": "plot.Plot",
    "readmemh": "memory.Readmemh",
    "report": "report.Report",
    "sigmf": "sigmf.Sigmf",
    "verilog": "verilog.Verilog",
    "wav": "wav.Wav",
}
# These keep their names against an outside plugin. Never add to them.
_RESERVED_NAMES = "c-header coe csv iq json latex mat npy plot readmemh report sigmf"


@hookimpl
def golaykit_sinks() -> Mapping[str, type]:
    return LazyClasses(__name__, _CLASSES)
