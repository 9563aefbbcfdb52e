"""Users' files, kept byte for byte under the hash of their content."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ingest import LimitError, Limits, ReadError, Source
from workspace import folders
from workspace.errors import WorkspaceError

FOLDER = "originals"
_CHUNK_BYTES = 1 << 20


@dataclass(frozen=True)
class Original:
    """`name` is only ever shown. It is never part of a path."""

    digest: str
    name: str

    def source(self) -> Source:
        path = folders.folder(FOLDER) / self.digest
        if not re.fullmatch("[0-9a-f]{64}", self.digest) or not path.exists():
            raise WorkspaceError(f"{self.name} is no longer in the workspace. Add it again.")
        return Source(path, self.name)


def keep_stream(stream: IO[bytes], name: str, size: int | None) -> Original:
    """Store a stream without holding it in memory. `size` is the length it claims to have."""
    check_size(name, size or 0)
    digest, written = hashlib.sha256(), 0
    directory = folders.folder(FOLDER)
    with folders.draft_in(directory) as draft:
        with draft.open("wb") as file:
            while chunk := stream.read(_CHUNK_BYTES):
                written += file.write(chunk)
                check_size(name, written)
                digest.update(chunk)
        folders.publish(draft, directory / digest.hexdigest())
    return Original(digest.hexdigest(), name)


def keep_file(path: Path) -> Original:
    try:
        with path.open("rb") as file:
            return keep_stream(file, path.name, path.stat().st_size)
    except OSError as error:
        raise ReadError(f"{path}: cannot be opened: {error.strerror}.") from error


def check_size(name: str, size: int) -> None:
    limit = Limits.from_environment().file_bytes
    if size > limit:
        raise LimitError(
            f"{name}: it is over the limit of {limit:,} bytes (OFFBEAT_MAX_FILE_BYTES)."
        )
