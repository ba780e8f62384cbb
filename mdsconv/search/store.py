"""Finished work on disk, so that a stopped run resumes."""

import json
import shutil
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from platformdirs import user_cache_path

from mdsconv.base.errors import CheckError
from mdsconv.base.files import write_atomically
from mdsconv.certificates.parts import digest, proof_bytes
from mdsconv.search.settings import Settings
from mdsconv_solvers.identity import identity

if TYPE_CHECKING:
    from filelock import BaseFileLock

_FORMAT_VERSION = 2

Attachment = Path | bytes | None


@cache
def _warn_once(message: str) -> None:
    warnings.warn(message, stacklevel=2)


class Store:
    """The records that this very code has made under one key, whose `repr` must be stable.

    A record that is damaged or foreign is ignored. What cannot be written is held in memory.
    """

    def __init__(self, key: object, settings: Settings) -> None:
        self.records: dict[str, tuple[dict[str, Any], Attachment]] = {}
        self._key = digest(repr(key))[:24]
        self._chosen = settings.work_folder is not None
        self._enabled = settings.resume and settings.cubes
        self._lock: BaseFileLock | None = None
        try:
            self._root = Path(
                settings.work_folder or user_cache_path("mdsconv", appauthor=False) / "cubes"
            )
        except RuntimeError:
            # The user has no home folder.
            self._enabled = False
        if self._enabled:
            with suppress(PermissionError):
                for folder in self._root.glob(f"{self._key}-*"):
                    self._read(folder)

    @property
    def is_kept(self) -> bool:
        """Whether a later run would find records."""
        return self._enabled and bool(self.records)

    @property
    def _folder(self) -> Path:
        return self._root / f"{self._key}-{digest(identity())[:12]}"

    def _open(self) -> bool:
        """Take the folder, unless another run has it or the default one cannot be made."""
        if self._enabled and self._lock is None:
            from filelock import FileLock, Timeout

            lock = FileLock(self._folder / "lock", timeout=0, thread_local=False)
            try:
                self._folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                if self._chosen:
                    raise
                self._give_up(error)
                return False
            try:
                lock.acquire()
                self._lock = lock
            except Timeout:
                self._enabled = False
            except (OSError, NotImplementedError) as error:
                self._give_up(error)
        return self._enabled

    def _give_up(self, error: Exception) -> None:
        """The lock stays, as the attachments that were written are still needed."""
        self._enabled = False
        cause = getattr(error, "strerror", None) or error
        _warn_once(f"cannot keep finished cubes in {self._root} ({cause}); going on without")

    def _checksum(self, name: str, data: dict[str, Any], attachment: Attachment) -> str:
        attached = None if attachment is None else digest(proof_bytes(attachment))
        return digest(json.dumps([self._key, identity(), name, data, attached]))

    def _read(self, folder: Path) -> None:
        if folder == self._folder and not self._open():
            return
        for path in folder.glob("*.json"):
            with suppress(OSError, ValueError, LookupError, TypeError, RecursionError, CheckError):
                record = json.loads(path.read_bytes())
                if folder != self._folder:
                    _warn_once(
                        f"the cubes in {folder} are not used: they were made by "
                        f"{record['made_by']!r:.60}, and this is {identity()!r}"
                    )
                    return
                name, data = record["name"], record["data"]
                attachment = path.with_suffix(".xz") if record["attached"] else None
                if record["checksum"] == self._checksum(name, data, attachment):
                    self.records[name] = data, attachment

    def put(self, name: str, data: dict[str, Any], attachment: Attachment = None) -> Attachment:
        """Add or replace a record, and return where its attachment now is."""
        if self._open():
            path = self._folder / f"{digest(name)[:24]}.json"
            record = {
                "format_version": _FORMAT_VERSION,
                "made_by": identity(),
                "name": name,
                "data": data,
                "attached": attachment is not None,
                "checksum": self._checksum(name, data, attachment),
            }
            try:
                if attachment is not None:
                    write_atomically(path.with_suffix(".xz"), proof_bytes(attachment))
                    attachment = path.with_suffix(".xz")
                write_atomically(path, json.dumps(record))
            except OSError as error:
                self._give_up(error)
        self.records[name] = data, attachment
        return attachment

    def close(self, *, discard: bool = False) -> None:
        if self._lock is not None:
            if discard:
                shutil.rmtree(self._folder, ignore_errors=True)
            self._lock.release()
            # Windows lets go of the lock's file only now.
            with suppress(OSError):
                self._folder.rmdir()
        self._lock, self._enabled = None, False
