"""Appends the exports that land in a folder to one dataset."""

import hashlib
import logging
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from ingest import ReadError, ReadOptions
from workspace import catalog, imports, originals
from workspace.catalog import Recipe, Saved
from workspace.errors import REFUSALS, WorkspaceError
from workspace.originals import Original

_LOOK_SECONDS = 2
_UNFINISHED = (".tmp", ".part", ".partial", ".crdownload", ".filepart", ".lock", "~")
_log = logging.getLogger(__name__)

Stamp = tuple[int, int]


@dataclass
class Watcher:
    """The folder's files are only ever read. `options` apply until the dataset has its own."""

    folder: Path
    options: ReadOptions
    _last_look: dict[Path, Stamp] = field(default_factory=dict)
    _handled: dict[Path, Stamp] = field(default_factory=dict)
    _unread: dict[Path, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.folder.is_dir():
            raise WorkspaceError(f"There is no folder {self.folder} to watch.")
        self.folder = self.folder.resolve()

    @property
    def dataset_id(self) -> str:
        return "watch-" + hashlib.sha256(bytes(self.folder)).hexdigest()[:10]

    def start(self) -> None:
        """A new folder is read before this returns, so that the first page can open on it."""
        if not self._saved():
            self.look()
            time.sleep(_LOOK_SECONDS / 2)
            self.look()
        threading.Thread(target=self._keep_looking, daemon=True).start()

    def _keep_looking(self) -> None:
        while True:
            try:
                self.look()
            except (*REFUSALS, OSError, MemoryError) as error:
                _log.warning("Watching %s failed, and is tried again: %s", self.folder, error)
                time.sleep(15 * _LOOK_SECONDS)
            time.sleep(_LOOK_SECONDS)

    def look(self) -> None:
        """Take in the new and changed files that have held still since the last look."""
        before, self._last_look = self._last_look, self._stamps()
        still = {
            path: stamp for path, stamp in self._last_look.items() if before.get(path) == stamp
        }
        due = sorted(
            (path for path in still if self._handled.get(path) != still[path]),
            key=still.__getitem__,
        )
        gone = self._unread.keys() - self._last_look.keys()
        if not due and not gone:
            return
        for path in (*gone, *due):
            self._unread.pop(path, None)
        self._append(due)
        self._handled.update({path: still[path] for path in due})
        if saved := self._saved():
            catalog.set_warning(saved.id, next(reversed(self._unread.values()), ""))

    def _stamps(self) -> dict[Path, Stamp]:
        stamps = {}
        for path in self.folder.iterdir():
            skipped = path.name.startswith((".", "~")) or path.name.lower().endswith(_UNFINISHED)
            with suppress(FileNotFoundError):
                if not skipped and path.is_file() and (found := path.stat()).st_size:
                    stamps[path] = (found.st_mtime_ns, found.st_size)
        return stamps

    def _saved(self) -> Saved | None:
        return next((one for one in catalog.listed() if one.id == self.dataset_id), None)

    def _append(self, paths: list[Path]) -> None:
        """All at once; if that is refused, by halves, so that a bad file stops no other."""
        try:
            saved = self._saved()
            recipe = saved.recipe if saved else Recipe((), self.options)
            new = [file for file in map(originals.keep_file, paths) if file not in recipe.files]
            if not new:
                return
            kept = [old for old in recipe.files if not any(_extends(one, old) for one in new)]
            recipe = replace(recipe, files=tuple(kept)).with_files(new)
            preview = imports.read_recipe(recipe)
            if preview.table:
                raise ReadError(f"{new[0].name}: it has no dates.")
            title = saved.title if saved else self.folder.name[:150] or "Watched folder"
            imports.save(recipe, preview, title, saved, self.dataset_id)
        except ReadError as error:
            if len(paths) > 1:
                self._append(paths[: len(paths) // 2])
                self._append(paths[len(paths) // 2 :])
            else:
                _log.warning("%s was not added: %s", paths[0], error)
                self._unread[paths[0]] = f"{paths[0].name} was not added. {error}"


def _extends(new: Original, old: Original) -> bool:
    """Whether a file is an earlier one with more at its end, which then need not be kept."""
    if new.name != old.name:
        return False
    with new.source().path.open("rb") as longer, old.source().path.open("rb") as shorter:
        while chunk := shorter.read(1 << 20):
            if longer.read(len(chunk)) != chunk:
                return False
    return True
