"""Bytes from disk, and text from bytes."""

import codecs
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from reportgen.cache import depends_on
from reportgen.errors import InputError
from reportgen.sheets.limits import MAX_FILE_BYTES, MAX_TEXT_BYTES, MEGABYTE
from reportgen.sheets.names import did_you_mean

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAVE_AS_UTF8 = 'Save it again as UTF-8 (in Excel, "CSV UTF-8" or a workbook).'
_ARABIC_LETTER = "[\u0621-\u0652\u067e-\u06d3]"
# What other code pages look like when they are read as Windows-1256.
_GARBLED = re.compile(f"[A-Za-z]{_ARABIC_LETTER}|{_ARABIC_LETTER}[A-Za-z]|[ƒ†‡‰Œœ¢-©¬-¹¼-¾à-ü]")


def resolve(folder: Path, written: str) -> Path:
    """A path from a config file, which may have been written on Windows."""
    return folder / written.strip().replace("\\", "/")


def is_file(path: Path) -> bool:
    """Whether the file exists. False too for a name that the system refuses, where Path.is_file raises."""
    depends_on(path.parent)
    try:
        return path.is_file()
    except OSError:
        return False


def numbered(path: Path) -> Iterator[Path]:
    """The names to try for a new file: a.csv, a-2.csv, a-3.csv and so on."""
    return (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))


def is_lock_file(path: Path) -> bool:
    """Whether it is what Excel or LibreOffice keeps beside a workbook while that is open."""
    return path.name.startswith(("~$", ".~lock."))


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """The file's content, or an InputError that says why it cannot be read."""
    depends_on(path.parent)
    if is_lock_file(path):
        raise InputError(f"{path} is the lock file of an open workbook. Name the workbook itself.")
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name the file in it.")
        if not path.is_file():
            beside = [entry.name for entry in path.parent.iterdir()] if path.parent.is_dir() else []
            hint = did_you_mean(path.name, beside) or " Check its name and folder."
            if longer := [name for name in beside if Path(name).stem.lower() == path.name.lower()]:
                hint = (
                    f' It was saved as "{longer[0]}", whose last ending Windows may hide. Turn on '
                    f'"File name extensions" in Explorer\'s View menu, and rename it to "{path.name}".'
                )
            raise InputError(f"{path}: file not found.{hint}")
        size = path.stat().st_size
        if size > limit:
            raise InputError(
                f"{path} is too large: {size / MEGABYTE:,.1f} MB, and the limit is {limit // MEGABYTE} MB. "
                "Save a copy with only what is needed."
            )
        depends_on(path)
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error.strerror}). If another program has it open, close it."
        ) from error


def read_text(path: Path) -> str:
    """A config file or notes, with any line ending turned into a newline."""
    return decode(read_bytes(path, MAX_TEXT_BYTES), path)


def decode(data: bytes, path: Path) -> str:
    """The text in UTF-8, UTF-16, UTF-32 or Windows-1256, with newlines for all line endings."""
    encoding = _evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or _is_mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{path}, line {line}: the text is damaged, or mixes two encodings. {_SAVE_AS_UTF8}"
            ) from error
        text = _windows_1256(data, path)
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError(f"{path} is neither text nor a workbook. Save it as .csv or .xlsx.")
    return text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _evident_encoding(data: bytes) -> str | None:
    """The encoding that a byte order mark or the zeros of UTF-16 show. None if neither does."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: digits and separators leave a zero in every other byte.
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 20 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether it has Persian words in UTF-8, whatever else it has."""
    return re.search(_ARABIC_LETTER + "{3}", data.decode("utf-8", "replace")) is not None


def _windows_1256(data: bytes, path: Path) -> str:
    """The text in that code page. Any bytes decode in it, so Arabic letters among odd signs are refused."""
    text = data.decode("cp1256")
    garbled = list(_GARBLED.finditer(text))
    letters = len(re.findall(_ARABIC_LETTER, text))
    if letters and len(garbled) > letters / 10 and "\x00" not in text:
        line = text.count("\n", 0, garbled[0].start()) + 1
        raise InputError(
            f"{path}, line {line}: the encoding is not UTF-8, UTF-16 or Windows-1256. {_SAVE_AS_UTF8}"
        )
    return text
