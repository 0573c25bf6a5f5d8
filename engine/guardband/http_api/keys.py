"""The keys that open the HTTP API. Only their digests are stored, in the user's own folder outside the workspace."""

import datetime
import re
import secrets
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from guardband.base.problems import did_you_mean, refusal
from guardband.web.private_folder import private_folder, recall, remember
from guardband.workspace.seals import digest_of

_NAME = re.compile(r"\w[\w.-]{0,59}")


class Key(NamedTuple):
    """What is kept of a key. It is 256 random bits, so a plain digest is enough to hide it."""

    name: str
    digest: str
    may_issue: bool
    created: str


class Keys:
    """One workspace's keys. They are read anew each time, so a revoked key stops working at once."""

    def __init__(self, root: Path) -> None:
        self.path = private_folder(root) / "api-keys.json"

    def all(self) -> list[Key]:
        return [Key(**each) for each in recall(self.path).get("keys", ())]

    def find(self, secret: str) -> Key | None:
        digest = digest_of(secret.encode(errors="replace"))
        return next((key for key in self.all() if secrets.compare_digest(key.digest, digest)), None)

    def add(self, name: str, *, may_issue: bool) -> str:
        """Returns the key itself, which cannot be had again."""
        if not _NAME.fullmatch(name):
            raise refusal("service.bad_key_name", name=name)
        secret = f"gb_{secrets.token_urlsafe(32)}"
        with self._changing():
            if any(key.name == name for key in self.all()):
                raise refusal("service.key_exists", name=name)
            self._keep([*self.all(), Key(name, digest_of(secret.encode()), may_issue, str(datetime.date.today()))])
        return secret

    def revoke(self, name: str) -> None:
        with self._changing():
            if name not in (names := [key.name for key in self.all()]):
                raise refusal("service.no_such_key", None, did_you_mean(name, names), name=name)
            self._keep([key for key in self.all() if key.name != name])

    def _changing(self) -> FileLock:
        return FileLock(self.path.with_suffix(".lock"))

    def _keep(self, keys: list[Key]) -> None:
        remember(self.path, keys=[key._asdict() for key in keys])
