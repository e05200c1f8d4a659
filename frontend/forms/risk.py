from typing import Any

from django import forms

from appraisal.analyses.monte_carlo import MonteCarlo
from frontend.forms.fields import SpecField


class MonteCarloForm(forms.Form):
    draws = SpecField(MonteCarlo, "draws", initial="10,000")
    seed = SpecField(MonteCarlo, "seed", initial="1")

    def analysis(self, scenario: str | None) -> dict[str, Any]:
        return {"kind": "monte_carlo", "scenario": scenario, "thresholds": {"npv": [0]}, **self.cleaned_data}
