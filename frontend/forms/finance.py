from django import forms
from django.utils.translation import gettext_lazy as _

from appraisal.study.finance import Finance
from frontend.forms.fields import SpecField


class TargetForm(forms.Form):
    target = SpecField(Finance, "cost_of_equity", label=_("Target equity IRR (%)"), help_text="", required=False)
