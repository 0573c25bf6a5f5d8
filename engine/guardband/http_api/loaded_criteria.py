"""Keeping a request's rules loaded from one `decide` to the next, for as long as no file of the workspace changes."""

import datetime
import os
import time
from collections.abc import Hashable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from guardband.api.arguments import make_request, open_catalogue
from guardband.core.quantities.number_text import write_value
from guardband.judging.criteria import Criteria
from guardband.workspace.catalogue import FOLDERS

_WATCHED = (*FOLDERS.values(), "templates")
# Some drives keep a file's time to two seconds, so a file that is younger could change again unseen.
SETTLED_AFTER = 2


def criteria_for(root: Path, options: dict[str, Any], settings: dict[str, Any]) -> Criteria:
    """What is loaded has caches of its own, so only one thread at a time may use it."""
    # As texts, since 1 and 1.0 are equal but are printed differently.
    asked = tuple(options.items()), tuple((name, write_value(value)) for name, value in settings.items())
    if (state := _state_of(root)) is not None:
        criteria, is_watched = _kept(root, *asked, state, datetime.date.today())
        if is_watched:
            return criteria
    return _loaded(root, *asked)


def _loaded(root: Path, options: tuple[tuple[str, Any], ...], settings: tuple[tuple[str, str], ...]) -> Criteria:
    return Criteria(make_request(**dict(options), settings=dict(settings)), open_catalogue(root))


@lru_cache(maxsize=64)
def _kept(root: Path, options: Any, settings: Any, state: Hashable, today: datetime.date) -> tuple[Criteria, bool]:
    """Also whether `state` covers all that was read: a contract may name limits in any folder."""
    criteria = _loaded(root, options, settings)
    lists = (each.path for editions in criteria.limit_lists.values() for each in editions)
    return criteria, all(any(path.is_relative_to(root / name) for name in _WATCHED) for path in lists)


def _state_of(root: Path) -> Hashable:
    """Each watched file's name, size and times. None where these could stay the same though a file changes."""
    state, settled = [], time.time() - SETTLED_AFTER
    try:
        for entry in _files(str(root), _WATCHED):
            facts = entry.stat()
            if facts.st_mtime > settled or entry.is_symlink():
                return None
            state.append((entry.path, facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns))
    except OSError:
        return None
    return tuple(state)


def _files(folder: str, only: tuple[str, ...] = ()) -> Iterator[os.DirEntry[str]]:
    with os.scandir(folder) as found:
        entries = [entry for entry in found if not only or entry.name.lower() in only]
    for entry in entries:
        if entry.is_dir(follow_symlinks=False):
            yield from _files(entry.path)
        else:
            yield entry
