"""A summary of the values in one column, small however long the column is."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

from guardband.base.vocabulary import regex

_MOST_KEPT = 300
_MOST_SEEN = 5000
_TELLING = (
    r"(?m)^[ ']*(?:@flags.filler )*(?:[<>≤≥＜＞](?:=| ?@flags.lower_end| ?@flags.upper_end)? *$"
    r"|(?:@flags.withdrawn|@flags.control|@rows.summary|@rows.total|@flags.below|@flags.above)(?![^\W\d_]).*)"
)


@dataclass
class Profile:
    """A column's first different `values`, and any later ones that may be flags."""

    values: dict[str, None] = field(default_factory=dict)
    has_blanks: bool = False
    _seen: set[str] = field(default_factory=set)

    @property
    def is_whole(self) -> bool:
        """Whether the `values` are all that the column has."""
        return len(self.values) < _MOST_KEPT

    def see(self, cells: Sequence[str]) -> None:
        if len(self.values) < _MOST_KEPT:
            if not self._seen.issuperset(cells):
                self._seen.update(cells)
                texts = [cell.strip() for cell in dict.fromkeys(cells)]
                self.values |= dict.fromkeys(text for text in texts if text not in ("", "-"))
                self.has_blanks |= "" in texts
            return
        # Without their digits, a million codes and dates are a handful of texts.
        new = set("\n".join(set(cells)).encode(errors="replace").translate(None, b"0123456789").decode().split("\n"))
        new -= self._seen
        self._seen |= new if len(self._seen) < _MOST_SEEN else set()
        if new and len(self.values) < _MOST_SEEN:
            found = regex(_TELLING).findall(unicodedata.normalize("NFC", "\n".join(sorted(new))))
            self.values |= dict.fromkeys(
                text.strip() for text in found if text.strip() not in ("<", ">") or text in cells
            )
