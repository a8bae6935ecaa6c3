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


@hookimpl
def golaykit_sinks() -> Mapping[str, type]:
    return LazyClasses(__name__, _CLASSES)
