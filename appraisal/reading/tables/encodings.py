"""The text in a file. Detectors that go by statistics misread files of mostly digits, so this goes by rules."""

import codecs
import re

from appraisal.reading.tables.inquiry import Inquiry

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "utf-32": "UTF-32",
    "cp1252": "Western European (Windows)",
    "mac-roman": "Western European (Mac)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "gbk": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Decoding with "surrogateescape" leaves these in place of the bytes that are not UTF-8.
_STRAY = re.compile("[\udc80-\udcff]")
# Bytes that cp1252 lacks, and its lone diaeresis, with which Chinese code pages start an accented letter.
_NOT_WESTERN = re.compile("[\udc81\udc8d\udc8f\udc90\udc9d\udca8]")
_RUN = re.compile("[^\x00-\x7f\udca0\udc80\udc93\udc94\udc96\udc97]{3,}")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19]")
_OTHER_FORMATS = re.compile(r"\s*(%PDF|<\?xml|<!doctype|<html|<table|\{\s*\"|\{\\rtf)", re.IGNORECASE)
NO_TABLE = "This is not a table that can be read. Save it from the spreadsheet as xlsx, xls, ods or CSV."


def decoded(data: bytes, inquiry: Inquiry) -> str:
    found = _marked(data)
    _require_text(data[:4000].decode(found or "latin-1", "replace"), inquiry)
    loose = "" if found else data.decode("utf-8", "surrogateescape")
    found = found or _unmarked(loose)
    question = "This text is neither in the encoding UTF-8 nor Western European. Which encoding was it saved in?"
    encoding = inquiry.decide("encoding", "Encoding", ENCODINGS, found, question)
    if encoding == found == "cp1252":
        inquiry.note("The text is not UTF-8, and was read as Western European (cp1252). Check the accents.")
        # Byte by byte, since a file that was edited on two systems holds both.
        return _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252"), loose).lstrip("\ufeff")
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeError:
        inquiry.refuse(f"This text is not in the encoding {ENCODINGS[encoding]}. Choose another, or save it as UTF-8.")


def _marked(data: bytes) -> str | None:
    """By a byte-order mark, or by the zero in every other byte of UTF-16."""
    if marked := next((name for mark, name in _MARKS.items() if data.startswith(mark)), None):
        return marked
    halves = {"utf-16-le": data[1:400:2], "utf-16-be": data[0:400:2]}
    return next((name for name, half in halves.items() if half.count(0) > 0.7 * len(half)), None)


def _unmarked(loose: str) -> str | None:
    """Western languages seldom have three accented letters in a row. Other scripts have little else."""
    if not _STRAY.search(loose):
        return "utf-8"
    foreign = _NOT_WESTERN.search(loose) or any(_STRAY.search(run[0]) for run in _RUN.finditer(loose))
    return None if foreign else "cp1252"


def _require_text(start: str, inquiry: Inquiry) -> None:
    if _OTHER_FORMATS.match(start.lstrip("\ufeffï»¿")) or len(_CONTROLS.findall(start)) > 2 + len(start) / 20:
        inquiry.refuse(NO_TABLE)
