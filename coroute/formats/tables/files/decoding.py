"""Bytes to text, in whichever encoding a program saved them."""

import codecs
import re
from dataclasses import dataclass

from charset_normalizer import from_bytes

from coroute import limits
from coroute.errors import InputError

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (EUC-KR)",
    "big5": "Traditional Chinese (Big5)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1253": "Greek (Windows-1253)",
    "mac_roman": "Western European (old Mac)",
}
"""The usual encodings, likeliest first."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A few names are too little text to tell code pages apart, so the map's part of the world breaks ties.
_REGIONS = (
    ((13.0, 42.0, 24.0, 55.0), "cp1250"),
    ((24.0, 44.0, 60.0, 62.0), "cp1251"),
    ((100.0, 22.0, 124.0, 50.0), "gb18030"),
    ((124.0, 33.0, 129.5, 39.0), "cp949"),
    ((129.5, 30.0, 146.0, 46.0), "cp932"),
)
_LATIN = {"cp1252", "cp1250", "cp1254", "mac_roman"}
_WORD = re.compile(r"[^\s,;|\"]*[^\x00-\x7f][^\s,;|\"]*")
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x1A)])
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


@dataclass(frozen=True)
class Decoded:
    text: str
    note: str = ""  # what had to be guessed


def decode(data: bytes, name: str, encoding: str | None, near: tuple[float, float] | None) -> Decoded:
    """`near` is the longitude and latitude of the map, if it has any."""
    limits.TABLE_MIB.require(len(data) / limits.MIB, name)
    encoding = encoding or _unicode_form(data)
    if encoding is not None:
        try:
            return Decoded(data.decode(encoding))
        except LookupError:
            raise InputError(f'"{encoding}" is not an encoding. Try one of {", ".join(ENCODINGS)}.') from None
        except UnicodeError:
            raise InputError(f"{name} is not valid {encoding} text. Choose another encoding.") from None
    if len(data) - len(data.translate(None, _CONTROLS)) > max(8, len(data) // 20) or data.startswith(b"%PDF"):
        raise InputError(f"{name} is not a table. Save the list as CSV or XLSX.")
    text = data.decode("utf-8", "surrogateescape")
    strays = _STRAY_BYTE.findall(text)
    if not strays:
        return Decoded(text)
    if sum(not letter.isascii() for letter in text) >= 3 * len(strays):
        mended = _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)
        line = text.count("\n", 0, text.index(strays[0])) + 1
        return Decoded(mended, f"The file mixes UTF-8 with another encoding, first in line {line}. Check the names.")
    encoding = _code_page(data, near)
    text = data.decode(encoding, "replace")
    sample = ", ".join(f'"{word}"' for word in list(dict.fromkeys(_WORD.findall(text)))[:3])
    return Decoded(
        text, f"The encoding was guessed as {ENCODINGS[encoding]}. If {sample} looks wrong, choose another encoding."
    )


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for high_bytes, low_bytes, encoding in (
        (start[1::2], start[::2], "utf-16-le"),
        (start[::2], start[1::2], "utf-16-be"),
    ):
        if high_bytes.count(0) > len(start) / 4 and low_bytes.count(0) < len(start) / 20:
            return encoding
    return None


def _code_page(data: bytes, near: tuple[float, float] | None) -> str:
    local = [
        encoding
        for (west, south, east, north), encoding in _REGIONS
        if near is not None and west <= near[0] < east and south <= near[1] < north
    ]
    candidates = [encoding for encoding in dict.fromkeys([*local, *ENCODINGS]) if encoding != "utf-8"]
    telling = b" ".join(re.findall(rb"[^\s,;\"]*[\x80-\xff][^\s,;\"]*", data)[:500])
    # Latin scripts have an accent here and there; in the others, whole words are outside ASCII.
    latin = len(re.findall(rb"[\x80-\xff]{3}", telling)) * 12 < len(re.findall(rb"[\x80-\xff]", telling))
    mess = {}
    for encoding in candidates:
        match = from_bytes(telling, cp_isolation=[encoding], threshold=10, enable_fallback=False).best()
        if match is not None:
            foreign_script = (encoding in _LATIN) != latin
            mess[encoding] = (
                match.chaos + foreign_script + 2 * _oddness(str(match), encoding) - 0.2 * (encoding in local)
            )
    return min(mess, key=lambda encoding: mess[encoding] + 0.02 * candidates.index(encoding), default="cp1252")


def _oddness(text: str, encoding: str) -> float:
    """The share of non-ASCII characters that names rarely have: signs inside words, and rare ideographs."""
    everyday = {"gb18030": "gb2312", "cp949": "euc_kr", "cp932": "shift_jis"}.get(encoding, encoding)
    unusual = [letter for letter in text if not letter.isascii()]
    odd = sum(
        not (letter.isalpha() or letter in "’–°€£“”\u00a0\uff0c\uff08\uff09")
        or "\uff61" <= letter <= "\uff9f"
        or (encoding == "cp949" and "\u4e00" <= letter <= "\u9fff")
        or not letter.encode(everyday, "ignore")
        for letter in unusual
    )
    return odd / max(1, len(unusual))
