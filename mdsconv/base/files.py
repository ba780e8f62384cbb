"""Writing files so that a crash or a full disk leaves the old content or the new, never half."""

import os
import tempfile
import time
from contextlib import suppress
from pathlib import Path


def _replace(temporary: Path, path: Path) -> None:
    # Windows refuses for as long as anyone has the file open, which a reader soon has not.
    for pause in (0.01, 0.03, 0.1, 0.3, 1):
        with suppress(PermissionError):
            return os.replace(temporary, path)
        time.sleep(pause)
    os.replace(temporary, path)


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write a hidden sibling of `path`, which replaces it only when whole. Text is in UTF-8."""
    data = content.encode() if isinstance(content, str) else content
    if path.exists() and not path.is_file():
        # A device or a pipe, such as /dev/stdout, must be written to and never replaced.
        path.write_bytes(data)
        return
    path = path.resolve()
    temporary = path.with_name(f".{os.urandom(8).hex()}.partial")
    try:
        with temporary.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        _replace(temporary, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def make_writable_folder(folder: Path) -> None:
    """Raise OSError if no file can be made in it."""
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
