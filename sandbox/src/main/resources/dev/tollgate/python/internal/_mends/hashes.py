"""`hashlib`: BLAKE2, SHAKE of any length, scrypt, and the further hashes of OpenSSL."""

from __future__ import annotations

import sys

from _mends import from_host, host, replace, to_host, unsupported

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The digest and block size of each.
SIZES = {
    "shake_128": (0, 168),
    "shake_256": (0, 136),
    "sha512_224": (28, 128),
    "sha512_256": (32, 128),
    "ripemd160": (20, 64),
    "sm3": (32, 64),
}
JAVA_PBKDF2 = ("sha1", "sha224", "sha256", "sha384", "sha512")
SEQUENTIAL = {
    "fanout": 1,
    "depth": 1,
    "leaf_size": 0,
    "node_offset": 0,
    "node_depth": 0,
    "inner_size": 0,
    "last_node": False,
}


class HostHash:
    def __init__(self, name: str, sizes: tuple[int, int], data: Any, *settings: str) -> None:
        self.name, (self.digest_size, self.block_size) = name, sizes
        self._state = host("digest", name, self.digest_size, *settings)
        self.update(data)

    def update(self, data: Any, /) -> None:
        if isinstance(data, str):
            raise TypeError("Strings must be encoded before hashing")
        self._state("update", to_host(data))

    def digest(self, length: int | None = None) -> bytes:
        if (length is None) != bool(self.digest_size):
            raise TypeError(
                f"digest() of {self.name} {'takes no' if self.digest_size else 'needs the'} argument 'length'"
            )
        if not 0 <= (length or 0) < 1 << 29:
            raise ValueError("length is out of range")
        return from_host(self._state("digest", length or self.digest_size))

    def hexdigest(self, length: int | None = None) -> str:
        return self.digest(length).hex()

    def copy(self) -> HostHash:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _state=self._state("copy"))
        return twin


class blake2b(HostHash):
    MAX_DIGEST_SIZE = MAX_KEY_SIZE = 64
    SALT_SIZE = PERSON_SIZE = 16

    def __init__(self, data: Any = b"", /, *, usedforsecurity: bool = True, **options: Any) -> None:
        size = options.pop("digest_size", self.MAX_DIGEST_SIZE)
        if not 1 <= size <= self.MAX_DIGEST_SIZE:
            raise ValueError(f"digest_size must be between 1 and {self.MAX_DIGEST_SIZE} bytes")
        settings = []
        for name, longest in (("key", self.MAX_KEY_SIZE), ("salt", self.SALT_SIZE), ("person", self.PERSON_SIZE)):
            text = to_host(options.pop(name, b""))
            if len(text) > longest:
                raise ValueError(f"maximum {name} length is {longest} bytes")
            settings.append(text if name == "key" else text.ljust(longest, "\0"))
        for name, value in options.items():
            if name not in SEQUENTIAL:
                raise TypeError(f"{name!r} is an invalid keyword argument for {type(self).__name__}()")
            if value != SEQUENTIAL[name]:
                raise unsupported("BLAKE2's tree hashing")
        name = "blake2b" if self.MAX_DIGEST_SIZE == 64 else "blake2s"
        super().__init__(name, (size, 2 * self.MAX_DIGEST_SIZE), data, *settings)


class blake2s(blake2b):
    MAX_DIGEST_SIZE = MAX_KEY_SIZE = 32
    SALT_SIZE = PERSON_SIZE = 8


def scrypt(password: Any, *, salt: Any, n: int, r: int, p: int, maxmem: int = 0, dklen: int = 64) -> bytes:
    secret, salt = to_host(password), to_host(salt)
    if n < 2 or n & (n - 1):
        raise ValueError("n must be a power of 2.")
    if min(r, p, dklen) < 1 or 128 * r * (n + p + 2) > (maxmem or 32 << 20):
        raise ValueError("Invalid parameter combination for n, r, p, maxmem.")
    return from_host(host("scrypt", secret, salt, n, r, p, dklen))


def extended(own_new: Any) -> Any:
    def new(name: str, data: Any = b"", **options: Any) -> Any:
        usual = (
            name.lower().replace("-", "_").replace("shake", "shake_").replace("__", "_")
            if isinstance(name, str)
            else ""
        )
        if usual in ("blake2b", "blake2s"):
            return (blake2b if usual == "blake2b" else blake2s)(data, **options)
        return HostHash(usual, SIZES[usual], data) if usual in SIZES else own_new(name, data, **options)

    return new


def mend(hashlib: Any) -> None:
    new, own_pbkdf2 = extended(hashlib.new), vars(hashlib).get("pbkdf2_hmac")

    def shake_128(data: Any = b"", /, *, usedforsecurity: bool = True) -> Any:
        return new("shake_128", data)

    def shake_256(data: Any = b"", /, *, usedforsecurity: bool = True) -> Any:
        return new("shake_256", data)

    def pbkdf2_hmac(hash_name: str, password: Any, salt: Any, iterations: int, dklen: int | None = None) -> Any:
        if own_pbkdf2 and hash_name in JAVA_PBKDF2 and to_host(password) and to_host(salt):
            return own_pbkdf2(hash_name, password, salt, iterations, dklen)
        from _mends.hmac_keys import derive_key

        return derive_key(hash_name, password, salt, iterations, dklen)

    for module in (hashlib, __import__("_blake2")):
        vars(module).update(blake2b=blake2b, blake2s=blake2s)
    vars(hashlib)["__builtin_constructor_cache"].update(
        blake2b=blake2b, blake2s=blake2s, shake_128=shake_128, shake_256=shake_256
    )
    openssl = sys.modules.get("_hashlib")
    if openssl:
        replace(openssl, extended(openssl.new))
    hashlib.algorithms_available = hashlib.algorithms_available | set(SIZES)
    replace(hashlib, new, shake_128, shake_256, scrypt, pbkdf2_hmac)
