"""Telling text from other files, and finding its encoding."""

import codecs

from grader.errors import GraderError
from grader.files.limits import MB

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_PICTURE = "a picture"
_SIGNATURES = {
    b"%PDF": "a PDF",
    b"\xd0\xcf\x11\xe0": "an old Office file (.xls or .doc) or one locked with a password",
    b"\x89PNG": _PICTURE,
    b"\xff\xd8\xff": _PICTURE,
    b"GIF8": _PICTURE,
    b"{\\rtf": "a word processor's document",
    b"Rar!": "a RAR archive (only zip archives are opened)",
    b"7z\xbc\xaf": "a 7z archive (only zip archives are opened)",
    b"\x1f\x8b": "a gzip archive (only zip archives are opened)",
    b"PK\x03\x04": "a workbook, document or archive",
}


def binary_kind(data: bytes) -> str:
    """What the file is, such as "a PDF", or "" when it is text."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            return kind
    start = data[:4096]
    encoding, _ = find_encoding(start)
    text = start.decode(encoding, "replace").rstrip("\x00\x1a")
    controls = sum(character < " " and character not in "\t\r\n\f\v" for character in text)
    return "not text" if controls * 50 > len(text) else ""


def find_encoding(data: bytes) -> tuple[str, bytes]:
    """The codec's name, and the byte-order mark that the data begins with, if any."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding, mark
    even, odd = data[:400:2], data[1:400:2]
    if odd.count(0) * 2 > len(odd) and even.count(0) * 10 < len(even):
        return "utf-16-le", b""
    if even.count(0) * 2 > len(even) and odd.count(0) * 10 < len(odd):
        return "utf-16-be", b""
    return ("utf-8" if _is_utf8(data) else "cp1252"), b""


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), MB):  # in pieces, so that a large file is not held twice
            decoder.decode(data[start : start + MB])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def decode(name: str, data: bytes) -> str:
    """A text file's content, with plain line ends."""
    if kind := binary_kind(data):
        raise GraderError(f"this file is {kind}; save it as plain text, as Notepad does", name)
    encoding, mark = find_encoding(data)
    return data[len(mark) :].decode(encoding, "replace").replace("\r\n", "\n").replace("\r", "\n")
