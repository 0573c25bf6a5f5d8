"""Reading files within size limits, writing them atomically, and finding the shipped ones."""

import errno
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from guardband.base.problems import GuardbandError, Place, refusal

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries policies/, templates/ and schemas/ inside the package; a checkout has them at its top.
SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parents[1]
REGISTER = "register"

# Windows takes these for devices in every folder, whatever the case or the extension.
_DEVICE = re.compile(r"(?:con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[0-9¹²³]) *(?:[.:].*)?", re.IGNORECASE)
_IN_USE = (errno.EACCES, errno.EBUSY, errno.ETXTBSY)

_confinement: ContextVar[tuple[Path, ...]] = ContextVar("confinement", default=())


@contextmanager
def confined(root: Path) -> Iterator[None]:
    """Inside this, no file is read or written outside `root`, by a path or a link, but for the shipped ones."""
    token = _confinement.set((root.resolve(), *(SHIPPED / name for name in ("policies", "templates", "schemas"))))
    try:
        yield
    finally:
        _confinement.reset(token)


@contextmanager
def also_readable(folder: Path) -> Iterator[None]:
    """For a temporary folder of the product's own, inside `confined`."""
    roots = _confinement.get()
    token = _confinement.set((*roots, folder.resolve()) if roots else ())
    try:
        yield
    finally:
        _confinement.reset(token)


def permitted(path: Path, *, writing: bool = False) -> Path:
    roots = _confinement.get()[: 1 if writing else None]
    if roots and not any(path.resolve().is_relative_to(root) for root in roots):
        raise refusal("files.outside_workspace", Place(path.name))
    return path


def is_device_name(name: str) -> bool:
    return bool(_DEVICE.fullmatch(name))


def portable_name(text: str) -> str:
    """A file name that every system takes, as near to `text` as may be."""
    name = re.sub(r"[^A-Za-z0-9_.-]", "_", text)[-80:].lstrip(".-").rstrip(".")
    return f"_{name}" if not name or is_device_name(name) else name


def refuse_device_names(path: Path) -> None:
    """On every system, as a workspace is copied from one to another. A folder that is there already may stay."""
    for part in (path, *path.parents):
        if is_device_name(part.name) and (part is path or os.name == "nt" or not part.is_dir()):
            raise refusal("files.device_name", Place(shown_path(path)), name=part.name)


def shown_path(path: Path) -> str:
    """A path as short as the current folder allows."""
    text, here = str(path), os.path.join(os.getcwd(), "")
    if os.path.normcase(os.path.join(text, "")).startswith(os.path.normcase(here)):
        return text[len(here) :] or "."
    return text


def cannot_read(path: Path, error: OSError) -> GuardbandError:
    place = Place(shown_path(path))
    if isinstance(error, FileNotFoundError):
        return refusal("files.not_found", place)
    return refusal("files.cannot_read", place, cause=error.strerror or error)


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with permitted(path).open("rb") as file:
            content = file.read(most + 1)
    except OSError as error:
        raise cannot_read(path, error) from None
    if len(content) > most:
        raise refusal("files.too_large", Place(shown_path(path)), most=f"{most // 1024} KiB")
    return content


@contextmanager
def atomic(path: Path, *, replace: bool = True) -> Iterator[BinaryIO]:
    """Write beside `path`, and take its name only when all is on disk. Without `replace`, never over another file."""
    place = Place(shown_path(path))
    refuse_device_names(path)
    if not replace and os.path.lexists(path):
        raise refusal("files.exists", place)
    if path.exists() and not path.is_file():
        raise refusal("files.not_a_file", place)
    path = permitted(path, writing=True).resolve()
    if path.parent.parent.name == REGISTER and path.parent.name.isdecimal() and path.with_name("entry.json").exists():
        raise refusal("register.not_into_register", place)
    draft = path.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        with draft.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if replace:
            _replace(draft, path, place)
        else:
            _claim(draft, path)
    except FileExistsError:
        raise refusal("files.exists", place) from None
    except BrokenPipeError:
        raise
    except OSError as error:
        raise refusal("files.cannot_write", place, cause=error.strerror or error) from None
    finally:
        draft.unlink(missing_ok=True)


def _replace(draft: Path, path: Path, place: Place) -> None:
    # On Windows the mode is only a read-only mark, with which the draft could not be removed again.
    if path.exists() and os.name != "nt":
        draft.chmod(path.stat().st_mode)
    try:
        draft.replace(path)
    except OSError as error:
        # The draft was written, so the folder is not at fault.
        if error.errno in _IN_USE and path.exists():
            raise refusal("files.in_use", place) from None
        raise


def _claim(draft: Path, path: Path) -> None:
    try:
        os.link(draft, path)
    except OSError:
        # FAT drives and some network shares have no hard links.
        if path.exists():
            raise FileExistsError from None
        draft.rename(path)


def write_text(path: Path, text: str, *, replace: bool = True) -> None:
    """Write UTF-8 atomically, making the folder if need be."""
    refuse_device_names(path)
    try:
        permitted(path, writing=True).parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refusal("files.cannot_write", Place(shown_path(path)), cause=error.strerror) from None
    with atomic(path, replace=replace) as file:
        file.write(text.encode())
