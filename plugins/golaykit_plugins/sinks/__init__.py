"""Output formats."""

from golaykit import hookimpl
from golaykit_plugins.sinks.c_header import CHeader
from golaykit_plugins.sinks.csv import Csv
from golaykit_plugins.sinks.iq import Iq
from golaykit_plugins.sinks.json import Json
from golaykit_plugins.sinks.latex import Latex
from golaykit_plugins.sinks.mat import Mat
from golaykit_plugins.sinks.memory import Coe, Readmemh
from golaykit_plugins.sinks.npy import Npy
from golaykit_plugins.sinks.plot import Plot
from golaykit_plugins.sinks.report import Report
from golaykit_plugins.sinks.sigmf import Sigmf
from golaykit_plugins.sinks.verilog import Verilog
from golaykit_plugins.sinks.wav import Wav


@hookimpl
def golaykit_sinks() -> dict[str, type]:
    return {
        "c-header": CHeader,
        "coe": Coe,
        "csv": Csv,
        "iq": Iq,
        "json": Json,
        "latex": Latex,
        "mat": Mat,
        "npy": Npy,
        "plot": Plot,
        "readmemh": Readmemh,
        "report": Report,
        "sigmf": Sigmf,
        "verilog": Verilog,
        "wav": Wav,
    }
