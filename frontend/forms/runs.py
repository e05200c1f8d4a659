"""What every form that starts a run provides."""

from typing import Any

from django import forms

from appraisal import InputError


class RunForm(forms.Form):
    def analysis(self) -> dict[str, Any]:
        """Of a valid form. The page adds its scenario."""
        raise NotImplementedError

    def refuse(self, error: InputError) -> None:
        """Show why the run was not started."""
        self.add_error(None, error.problems[0].message)
