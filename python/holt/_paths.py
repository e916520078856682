"""The names of files, as the library takes them."""
import os
from typing import TypeAlias

Path: TypeAlias = str | os.PathLike[str]


def encode(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("embedded null byte")
    return b"./-" if name == b"-" else name  # The library would read standard input.
