"""Price levels, and real figures from nominal ones. The model's money is nominal throughout."""

from appraisal.arrays import Line, Value, powers
from appraisal.study.document import Study


def price_index(study: Study) -> Line:
    """The price level of each operating year against the first one's; 0 during construction."""
    return study.calendar.from_start(powers(1 + study.inflation, study.calendar.operating_years))


def deflator(study: Study) -> Line:
    """What turns each year's money into money of the study's first year."""
    return powers(1 / (1 + study.inflation), study.calendar.periods)


def real_rate(nominal: Value, inflation: Value) -> Value:
    """Fisher's relation: (1 + nominal) / (1 + inflation) − 1."""
    return (1 + nominal) / (1 + inflation) - 1
