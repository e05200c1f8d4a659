"""Units as headings and cells name them: "GWh", "US$ '000", "c/kWh", "m³/s"."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from appraisal.reading.tables.currencies import CURRENCY, currency_named
from appraisal.reading.tables.grid import folded

MONEY, FOREIGN = "money", "foreign"
_CUBIC_FOOT = "0.028316846592"

SIZES = {
    MONEY: {"units": "1", "thousands": "1e3", "lakhs": "1e5", "millions": "1e6", "crores": "1e7", "billions": "1e9"},
    "energy": {"Wh": "1e-6", "kWh": "1e-3", "MWh": "1", "GWh": "1e3", "TWh": "1e6"},
    "power": {"kW": "1e-3", "MW": "1", "GW": "1e3"},
    "flow": {"m3/s": "1", "l/s": "1e-3", "cfs": _CUBIC_FOOT},
    "price": {"per-kWh": "1", "cents-per-kWh": "1e-2", "per-MWh": "1e-3"},
    "capacity price": {"per-kW": "1", "per-MW": "1e-3", "per-kW-month": "12"},
    "share": {"percent": "1e-2", "fractions": "1"},
}
"""The units that a user can choose for each measure, and their sizes."""

_PER = r"(?:/|per |por |par |pro ) ?"
_CENTS = r"(?:(?:us|eur|euro|€|\$) ?)?(?:cents?|cts?|c|¢|p|pence|paise)\.? ?"
# In order: the first that is found is taken out of the text, and what is left is searched for another.
_MEASURES = [
    (rf"[kmg]wh ?{_PER}kwp?|[kmg]wh ?{_PER}(?:month|day)", FOREIGN, "1"),
    (rf"{_CENTS}{_PER}kwh", "price", "1e-2"),
    (rf"{_PER}kwh", "price", "1"),
    (rf"{_PER}mwh", "price", "1e-3"),
    (rf"{_PER}gwh", "price", "1e-6"),
    (rf"{_PER}kwp?[-/ ](?:per |a )?(?:month|mo)", "capacity price", "12"),
    (rf"{_PER}kwp?", "capacity price", "1"),
    (rf"{_PER}mwp?", "capacity price", "1e-3"),
    (r"m\^?3 ?(?:/ ?s(?:ec)?|s[-−]1)|cumecs?|cms|m3s|cubic met\w+ per sec\w*", "flow", "1"),
    (r"(?:l|litres?|liters?) ?/ ?s(?:ec)?|lps|lit\w+ per sec\w*", "flow", "1e-3"),
    (r"cfs|cusecs?|cubic f\w+ per sec\w*|ft\^?3 ?/ ?s(?:ec)?", "flow", _CUBIC_FOOT),
    *((rf"{name[:-1].lower()}[ ·.]?h", "energy", size) for name, size in SIZES["energy"].items()),
    (r"mu", "energy", "1e3"),
    *((rf"{name.lower()}[pe]?", "power", size) for name, size in SIZES["power"].items()),
    (r"%|percent|per cent|pct", "share", "1e-2"),
    (r"[kmgtp]j|k?toe|(?:mm)?btu|[mb]cm|[hk]?m\^?3|[km]va|mld|ml/d|gpm|acre.?f(?:ee)?t", FOREIGN, "1"),
]
_SCALES = [
    (r"billions?|bn|млрд|mrd|milliards?|10\^9|1e9", "1e9"),
    (r"crores?|cr", "1e7"),
    (
        r"millions?|millionen|millones|milhoes|milioni|mio|mln|млн|mn|mill|10\^6|1e6|(?:x ?)?1?[,.' ]?000[,.' ]?000s?",
        "1e6",
    ),
    (r"lakhs?|lacs?", "1e5"),
    (r"thousands?|тыс|tausend|tsd|miles|milliers|milhares|ths|10\^3|1e3|(?:x ?)?(?:1[,. ]?|['’])?000['’]?s?", "1e3"),
]
_LETTER_SCALES = {"k": "1e3", "t": "1e3", "m": "1e6", "mm": "1e6", "b": "1e9"}
_LETTER = "mm|[kmb]"
_UNSURE_SCALE = r"mil|billon(?:es)?|billionen|trillions?|hundreds?|[千万萬亿億]"
_MONTHLY = rf"{_PER}(?:month|day|quarter)|monthly|quarterly"
_FILLER = rf"(?:{_PER}|a |-)(?:year|yr|annum|a)|p\.? ?a\.?|in|en|of|de|x"
_INITIALS = re.compile(r"\b[a-z] ?(?:&|and|\+) ?[a-z]\b")  # The M of O&M is no million.


@dataclass(frozen=True)
class Unit:
    measure: str = ""
    """Empty if the text names at most a currency and a scale."""
    size: Decimal = Decimal(1)
    currency: str = ""
    monthly: bool = False
    whole: bool = True
    """Whether the text held nothing but the unit."""

    @property
    def is_stated(self) -> bool:
        return bool(self.measure) or self.size != 1


class _Text:
    def __init__(self, text: str) -> None:
        powers = re.sub("10([³⁶⁹])", r"10^\1", text)
        self.left = _INITIALS.sub("word", folded(powers))

    def take(self, pattern: str, *, digits_end_words: bool = False) -> re.Match[str] | None:
        """Cut out the first match that is not part of a longer word."""
        inside = "[a-z]" if digits_end_words else "[a-z0-9]"
        edge = rf"(?:(?<!{inside})|(?!{inside}))"
        if found := re.search(rf"{edge}(?:{pattern}){edge}", self.left):
            self.left = f"{self.left[: found.start()]} {self.left[found.end() :]}"
        return found


@lru_cache(maxsize=1024)
def unit_in(text: str) -> Unit:
    words = _Text(text)
    measure, size = next(((measure, size) for names, measure, size in _MEASURES if words.take(names)), ("", "1"))
    if measure != "share" and any(words.take(names) for names, _, _ in _MEASURES):
        measure = FOREIGN
    currency, letter = _currency_and_letter(words)
    scale = next((scale for names, scale in _SCALES if words.take(names)), _LETTER_SCALES.get(letter, "1"))
    if words.take(_UNSURE_SCALE):
        measure = FOREIGN
    monthly = bool(words.take(_MONTHLY))
    while words.take(_FILLER):
        pass
    whole = not words.left.strip(" ()[].,/")
    return Unit(measure, Decimal(size) * Decimal(scale), currency, monthly, whole)


def _currency_and_letter(words: _Text) -> tuple[str, str]:
    """A letter is a scale only beside a currency or on its own: kEUR, M$, USD m, (M)."""
    before = rf"(?P<letter>{_LETTER}|t(?=eur))[. ]?(?P<currency>{CURRENCY})"
    plain = rf"(?P<currency>{CURRENCY})(?:,? ?(?P<letter>{_LETTER}))?"
    # "mmk" and "kes" are currencies in themselves, so a letter in front is tried second.
    for pattern in (rf"(?<![a-z])(?<!\b[kmb][ .])(?<!\bmm[ .])(?![kmb]\$|mm\$){plain}", before):
        if found := words.take(pattern, digits_end_words=True):
            return currency_named(found["currency"]), found["letter"] or ""
    alone = words.take(r"(?:^|[(\[]|in )(mm|[km])(?:$|[)\]])")
    return "", alone[1] if alone else ""


def size_named(measure: str, size: Decimal) -> str | None:
    return next((name for name, known in SIZES[measure].items() if Decimal(known) == size), None)


def label_of(name: str) -> str:
    return name.replace("-", " ").replace("m3", "m³")
