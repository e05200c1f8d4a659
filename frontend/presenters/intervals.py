"""Ranges and alternatives, which have no odds, in words."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from appraisal.study.changes import Lever
from appraisal.study.intervals import Interval
from appraisal.study.uncertainty import Uncertainty
from frontend.presenters.levers import lever_value
from frontend.results.variant import Variant


def range_words(variant: Variant, lever: Lever, low: float, high: float) -> str:
    if low == high:
        return lever_value(variant, lever, low)
    return _("%(low)s to %(high)s") % {
        "low": lever_value(variant, lever, low),
        "high": lever_value(variant, lever, high),
    }


def intervals_words(variant: Variant, lever: Lever, intervals: Sequence[Interval]) -> str:
    def worded(one: Interval) -> str:
        weight = _("weight %(percent)s%%") % {"percent": f"{one.mass * 100:.4g}"}
        return f"{range_words(variant, lever, one.low, one.high)} ({', '.join(filter(None, (one.source, weight)))})"

    return "; ".join(map(worded, intervals))


def alternatives_words(variant: Variant, uncertainty: Uncertainty) -> str:
    titles = {scenario.key: scenario.title for scenario in variant.inputs.scenarios}
    return _(" or ").join(titles.get(key, key) for key in uncertainty.scenarios or ())
