"""A study's uncertainties in words."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from appraisal import InputError
from appraisal.study.levers import lever_label
from appraisal.study.loading import require_fit
from appraisal.study.uncertainty import Uncertainty
from frontend.presenters.intervals import alternatives_words, intervals_words
from frontend.presenters.levers import lever_value
from frontend.results.variant import Variant
from frontend.tables import Column, Row, Table

DISTRIBUTIONS = {
    "pert": gettext_lazy("From %(low)s to %(high)s, most likely %(mode)s (PERT)"),
    "triangular": gettext_lazy("From %(low)s to %(high)s, most likely %(mode)s (triangular)"),
    "uniform": gettext_lazy("Anywhere from %(low)s to %(high)s (uniform)"),
    "normal": gettext_lazy("Around %(mean)s, with a standard deviation of %(sd)s (normal)"),
}


@dataclass(frozen=True)
class UncertaintyWords:
    title: str
    what: str
    spread: str
    fits: bool = True


def uncertainty_words(variant: Variant, uncertainty: Uncertainty) -> UncertaintyWords:
    lever, distribution = uncertainty.lever, uncertainty.distribution
    try:
        require_fit(variant.inputs, uncertainty)
    except InputError:
        cure = _("It no longer fits the inputs. Choose another input for it, or remove it.")
        return UncertaintyWords(uncertainty.title, "", cure, fits=False)
    if lever is None:
        return UncertaintyWords(uncertainty.title, _("Whole scenarios"), alternatives_words(variant, uncertainty))
    what = lever_label(variant.inputs, lever)
    if distribution is None:
        spread = intervals_words(variant, lever, uncertainty.intervals or ())
    else:
        values = {name: lever_value(variant, lever, v) for name, v in vars(distribution).items() if name != "kind"}
        spread = DISTRIBUTIONS[distribution.kind] % values
    return UncertaintyWords(
        uncertainty.name or what,
        _("%(input)s, as a share of the study’s") % {"input": what} if lever.mode == "scale" else what,
        spread,
    )


def uncertainties_table(variant: Variant, uncertainties: Sequence[Uncertainty]) -> Table:
    worded = (uncertainty_words(variant, one) for one in uncertainties)
    columns = [Column(_("Uncertainty")), Column(_("Input")), Column(_("Range"))]
    rows = [Row([one.title, one.what, one.spread]) for one in worded]
    note = _("Each is drawn independently of the others, once for the project’s whole life.")
    return Table(_("What this run assumed"), columns, rows, note=note)
