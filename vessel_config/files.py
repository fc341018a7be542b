"""The one place where files are opened and text is decoded."""

import codecs
import stat
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from vessel_config.errors import Faults

LARGEST_TEXT = 8_000_000  # bytes
MARKED = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: Path, largest: int) -> bytes:
    faults = Faults(path)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise faults.fatal("", "it is not a file")
        if status.st_size > largest:
            raise faults.fatal(
                "", f"it is {status.st_size / 1e6:.0f} MB, and the limit is {largest / 1e6:.0f} MB"
            )
        return path.read_bytes()
    except OSError as error:
        raise faults.fatal("", f"it cannot be read ({error.strerror})") from None


def decode(data: bytes, faults: Faults) -> str:
    """UTF-8, or UTF-16 or UTF-32 where the file shows it. A code page would be a guess, so it is refused."""
    encoding = next((name for mark, name in MARKED.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and len(data) > 1 and data[:2].count(0) == 1:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        cause = f"byte {data[error.start]:#04x} is not {encoding.upper()} text. Save the file as UTF-8"
        raise faults.fatal(f"line {line}", cause) from None
    text = (
        text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    )
    return unicodedata.normalize("NFC", text)


def read_toml(path: Path) -> dict[str, Any]:
    faults = Faults(path)
    text = decode(read_bytes(path, LARGEST_TEXT), faults)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cause, _, place = str(error).partition(" (at ")
        raise faults.fatal(place.rstrip(")"), f"this is not valid TOML ({cause[:200]})") from None
