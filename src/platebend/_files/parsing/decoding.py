"""Reads a user's file, however it was saved."""

import codecs
from pathlib import Path

from platebend._base.errors import InputError
from platebend._base.writing import PathLike

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: PathLike, most: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            "cannot read the file: {error}", error=getattr(error, "strerror", error)
        ) from None
    if len(data) > most:
        raise InputError("the file is larger than the limit of {most:g} MB", most=most / 1000000.0)
    return data


def _refuse_damaged_utf8(data: bytes) -> None:
    """Windows-1252 would garble every accent of a UTF-8 file for the sake of one stray byte."""
    text = data.decode("utf-8", "replace")
    sound = data.decode("utf-8", "ignore")
    accents = len(sound) - len(sound.encode("ascii", "ignore"))
    if accents > len(text) - len(sound) > 0:
        raise InputError(
            "line {line} has a character that is not UTF-8, unlike the rest; type it again",
            line=text.count("\n", 0, text.index("\ufffd")) + 1,
        )


def decode(data: bytes) -> str:
    """Unicode of any usual form, else Windows-1252; with every line ending as a line feed."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings:
        even, odd = data[:400:2].count(0), data[1:400:2].count(0)
        is_wide = 4 * max(even, odd) > len(data[:400])
        encodings = ["utf-16-le" if odd > even else "utf-16-be"] if is_wide else ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            if encoding == "utf-8":
                _refuse_damaged_utf8(data)
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("the file is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")
