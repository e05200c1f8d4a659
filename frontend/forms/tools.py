from typing import Any

from django.utils.translation import gettext_lazy as _

from appraisal.cashflow.assessment import CashFlow
from frontend.forms.fields import SpecField
from projects.imports.forms import TableForm, paste_field

RATES = ("discount_rate", "finance_rate", "reinvestment_rate")


class CashFlowForm(TableForm):
    flows = paste_field(
        _("Net cash flow"),
        10,
        _("A row or column with one amount a year, outlays negative. Years and headings may come with it."),
        "-1000\n300\n400\n500",
    )
    discount_rate = SpecField(CashFlow, "discount_rate", label=_("Discount rate (%)"), initial="10")
    finance_rate = SpecField(CashFlow, "finance_rate", label=_("Finance rate (%)"), required=False)
    reinvestment_rate = SpecField(CashFlow, "reinvestment_rate", label=_("Reinvestment rate (%)"), required=False)

    pasted_field = "flows"

    def clean(self) -> None:
        self.read("cash-flow")

    @property
    def rates(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in RATES}
