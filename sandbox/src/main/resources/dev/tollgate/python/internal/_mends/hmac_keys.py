"""`hmac`: Java refuses an empty key and knows few hashes, so the module does the work itself, as without OpenSSL."""

from __future__ import annotations

from _mends import as_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def derive_key(hash_name: str, password: Any, salt: Any, iterations: int, length: int | None) -> bytes:
    """PBKDF2, for an empty password or salt, and for the hashes that Java does not have it for."""
    import hmac

    keyed = hmac.new(as_bytes(password), digestmod=hash_name)
    length = keyed.digest_size if length is None else length
    if iterations < 1 or length < 1:
        raise ValueError("iteration value and key length must be greater than 0.")
    key = b""
    while len(key) < length:
        link, block = as_bytes(salt) + (len(key) // keyed.digest_size + 1).to_bytes(4, "big"), 0
        for _ in range(iterations):
            step = keyed.copy()
            step.update(link)
            link = step.digest()
            block ^= int.from_bytes(link, "big")
        key += block.to_bytes(keyed.digest_size, "big")
    return key[:length]


def mend(module: Any) -> None:
    def _init_hmac(self: Any, key: bytes, msg: Any, digestmod: Any) -> None:
        self._init_old(key, msg, digestmod)

    def digest(key: bytes, msg: Any, digest: Any) -> Any:
        return module.new(key, msg, digest).digest()

    module.HMAC._init_hmac, module.digest = _init_hmac, digest
