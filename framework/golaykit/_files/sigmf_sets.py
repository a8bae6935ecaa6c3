"""SigMF collections, and archives that must be unpacked: compressed ones, and those of several."""

from __future__ import annotations

import hashlib
import shutil
from collections.abc import Iterator
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import IO

from golaykit._base import limits
from golaykit._base.errors import GolaykitError, brief, describe_os_error, located_at
from golaykit._files.formats import COMPRESSED_SIGMF
from golaykit._files.json_text import parse_json
from golaykit._files.sigmf import refuse_unknown_extensions
from golaykit._files.text import decode_text, read_bytes

COLLECTION = ".sigmf-collection"
# Unpacking stops before it takes more than this share of the free disk.
_DISK_SHARE = 0.5


def needs_unpacking(path: Path) -> bool:
    """Whether a file is an archive whose samples cannot be read where they lie."""
    import tarfile

    if path.suffix.lower() != ".sigmf" or not path.is_file():
        return path.name.lower().endswith(COMPRESSED_SIGMF)
    try:
        with tarfile.open(path, "r:") as archive:
            return any(name.endswith(COLLECTION) for name in archive.getnames())
    except (tarfile.TarError, OSError):
        return False


def unpacked(path: Path, folder: Path) -> Path:
    """Put the files of an archive side by side in `folder`. Gives its collection or recording."""
    import lzma
    import tarfile
    import zipfile
    import zlib

    room = _DISK_SHARE * shutil.disk_usage(folder).free
    try:
        for name, size, stream in _members(path):
            target = folder / PureWindowsPath(PurePosixPath(name).name).name
            if target.exists():
                raise GolaykitError(f"the archive holds two files called {brief(target.name)}")
            if (room := room - size) < 0:
                raise GolaykitError("there is too little room on the disk to unpack it")
            with target.open("wb") as out:
                shutil.copyfileobj(stream, out)
    except (tarfile.TarError, zipfile.BadZipFile, lzma.LZMAError, zlib.error, EOFError):
        raise GolaykitError("it is not a whole SigMF archive; is it cut off?") from None
    except (OSError, RuntimeError) as error:
        reason = describe_os_error(error) if isinstance(error, OSError) else error
        raise GolaykitError(f"cannot unpack it: {reason}") from None
    found = [*folder.glob(f"*{COLLECTION}")] or [*folder.glob("*.sigmf-meta")]
    if len(found) != 1:
        raise GolaykitError("the archive must hold exactly one recording or collection; unpack it")
    return found[0]


def _members(path: Path) -> Iterator[tuple[str, int, IO[bytes]]]:
    import tarfile
    import zipfile

    if path.suffix.lower() == ".zip":
        with zipfile.ZipFile(path) as zipped:
            for entry in zipped.infolist():
                if ".sigmf-" in entry.filename and not entry.is_dir():
                    yield entry.filename, entry.file_size, zipped.open(entry)
        return
    with tarfile.open(path, "r:*") as archive:
        for member in archive:
            if ".sigmf-" in member.name and member.isfile() and (s := archive.extractfile(member)):
                yield member.name, member.size, s


def members_of(collection: Path) -> list[Path]:
    """The metadata files of a collection's recordings, which must be those that it was made of."""
    with located_at(file=str(collection)):
        document = parse_json(decode_text(read_bytes(collection, limits.CONFIG_BYTES)))
        about = document.get("collection") if isinstance(document, dict) else None
        streams = about.get("core:streams") if isinstance(about, dict) else None
        if not (isinstance(about, dict) and isinstance(streams, list) and streams):
            raise GolaykitError("it is not a SigMF collection: it lists no core:streams")
        refuse_unknown_extensions(about)
        paths = []
        for stream in streams:
            # Older collections give a name and a hash as a list.
            pair = (stream.get("name"), stream.get("hash")) if isinstance(stream, dict) else stream
            name, digest = pair if isinstance(pair, list | tuple) and len(pair) == 2 else (pair, "")
            if not isinstance(name, str) or not name or PureWindowsPath(name).name != name:
                raise GolaykitError(f"a stream must name a recording beside it, not {brief(name)}")
            path = collection.with_name(name.removesuffix(".sigmf-meta") + ".sigmf-meta")
            found = hashlib.sha512(read_bytes(path, limits.CONFIG_BYTES)).hexdigest()
            if digest and str(digest).lower() != found:
                raise GolaykitError(f"{path.name} has changed since the collection was made")
            paths.append(path)
    return paths
