"""The team's password: checking a guess, slowing guessers down, and the ticket that a right one earns."""

import hashlib
import hmac
import logging
import math
import secrets
import time
from collections import deque
from pathlib import Path

from itsdangerous import TimestampSigner

_WINDOW_S = 60
_MISSES_FROM_ONE = 5
_MISSES_FROM_ALL = 30
_KEY_BYTES = 32


class Password:
    def __init__(self, password: str, key_file: Path) -> None:
        self._key = _lasting_key(key_file)
        self._digest = self._digest_of(password)
        # A new password ends every sign-in, and without the key a ticket is no help in guessing the password.
        self._signer = TimestampSigner(self._digest, digest_method=hashlib.sha256)
        self._misses: deque[tuple[float, str]] = deque(maxlen=_MISSES_FROM_ALL)

    def wait_s(self, client: str) -> int:
        """How long until this client may try again."""
        now = time.monotonic()
        everyone = [at for at, _ in self._misses]
        own = [at for at, who in self._misses if who == client]
        limits = ((everyone, _MISSES_FROM_ALL), (own, _MISSES_FROM_ONE))
        free_at = max([now, *(misses[-most] + _WINDOW_S for misses, most in limits if len(misses) >= most)])
        return math.ceil(free_at - now)

    def ticket_for(self, guess: str, client: str) -> str | None:
        if hmac.compare_digest(self._digest_of(guess), self._digest):
            return self._signer.sign(secrets.token_hex(8)).decode()
        self._misses.append((time.monotonic(), client))
        logging.getLogger(__name__).warning("A wrong password came from %s", client)
        return None

    def honours(self, ticket: str, max_age_s: int) -> bool:
        return self._signer.validate(ticket, max_age=max_age_s)

    def _digest_of(self, text: str) -> bytes:
        """Digests are all of one length, so comparing them does not give the password's away."""
        return hmac.digest(self._key, text.encode(errors="surrogateescape"), "sha256")


def _lasting_key(file: Path) -> bytes:
    """Kept on disk so that a restart signs nobody out. If it is lost or cut short, a new one does just that."""
    key = secrets.token_bytes(_KEY_BYTES)
    try:
        if file.is_file() and len(kept := file.read_bytes()) == _KEY_BYTES:
            return kept
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch(mode=0o600)
        file.write_bytes(key)
    except OSError as error:
        logging.getLogger(__name__).warning("Sign-ins will end with this run, as their key cannot be kept: %s", error)
    return key
