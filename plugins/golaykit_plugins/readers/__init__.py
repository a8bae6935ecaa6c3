"""Input formats. Each reader tells its own format by the content, and accounts for all of it."""

from collections.abc import Mapping

from golaykit import hookimpl
from golaykit_plugins._lazy import LazyClasses

_CLASSES = {
    "catalogue": "catalogue.Catalogue",
    "coe": "memory.Coe",
    "excel": "excel.Excel",
    "html": "markup.Html",
    "iq": "recording.Iq",
    "json": "json.Json",
    "latex": "markup.Latex",
    "markdown": "markup.Markdown",
    "mat": "mat.Mat",
    "mif": "memory.Mif",
    "notebook": "markup.Notebook",
    "npy": "npy.Npy",
    "octave": "octave.Octave",
    "oscilloscope": "oscilloscope.Oscilloscope",
    "sigmf": "recording.Sigmf",
    "source": "source.Source",
    "stamped": "memory.Stamped",
    "text": "text.Text",
    "wav": "recording.Wav",
    "xml": "markup.Xml",
    "yaml": "markup.Yaml",
}


@hookimpl
def golaykit_readers() -> Mapping[str, type]:
    return LazyClasses(__name__, _CLASSES)
