"""Input formats. Each reader tells its own format by the content, and accounts for all of it."""

from golaykit import hookimpl
from golaykit_plugins.readers.catalogue import Catalogue
from golaykit_plugins.readers.excel import Excel
from golaykit_plugins.readers.json import Json
from golaykit_plugins.readers.mat import Mat
from golaykit_plugins.readers.memory import Coe, Stamped
from golaykit_plugins.readers.npy import Npy
from golaykit_plugins.readers.octave import Octave
from golaykit_plugins.readers.recording import Iq, Sigmf, Wav
from golaykit_plugins.readers.source import Source
from golaykit_plugins.readers.text import Text


@hookimpl
def golaykit_readers() -> dict[str, type]:
    return {
        "catalogue": Catalogue,
        "coe": Coe,
        "excel": Excel,
        "iq": Iq,
        "json": Json,
        "mat": Mat,
        "npy": Npy,
        "octave": Octave,
        "sigmf": Sigmf,
        "source": Source,
        "stamped": Stamped,
        "text": Text,
        "wav": Wav,
    }
