from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from appraisal.cashflow.assessment import CashFlow
from appraisal.reading.flows import PastedFlows, read_flows
from appraisal.reading.numbers import AmbiguousNumberError
from appraisal.study.section import fields_of
from frontend.forms.fields import SpecField

RATES = ("discount_rate", "finance_rate", "reinvestment_rate")


class CashFlowForm(forms.Form):
    # Before `flows`, which is read by it.
    mark = forms.ChoiceField(
        required=False, choices=[(".", _("thousands")), (",", _("decimals"))], widget=forms.RadioSelect
    )
    flows = forms.CharField(
        label=_("Net cash flow"),
        help_text=_("A row or column with one amount a year, outlays negative. Years and headings may come with it."),
        strip=False,
        max_length=100_000,
        widget=forms.Textarea({"rows": 10, "wrap": "off", "placeholder": "-1000\n300\n400\n500"}),
    )
    discount_rate = SpecField(CashFlow, "discount_rate", label=_("Discount rate (%)"), initial="10")
    finance_rate = SpecField(CashFlow, "finance_rate", label=_("Finance rate (%)"), required=False)
    reinvestment_rate = SpecField(CashFlow, "reinvestment_rate", label=_("Reinvestment rate (%)"), required=False)

    in_doubt = False

    def clean_flows(self) -> PastedFlows:
        try:
            pasted = read_flows(self.cleaned_data["flows"], self.cleaned_data.get("mark") or None)
            fields_of(CashFlow)["flows"].spec.clean(pasted.flows)
        except AmbiguousNumberError as doubt:
            self.in_doubt = True
            raise forms.ValidationError(_("%s Say below what the commas are.") % doubt.question) from None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None
        return pasted

    @property
    def rates(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in RATES}
