"""A rooftop system, in a household's words."""

from typing import Any

from appraisal.analyses.base import Result
from frontend.presenters.household.answer import present_answer
from frontend.presenters.presentation import Presentation
from frontend.results.variant import Variant


def present_household(variant: Variant, analysis: Any, view: Result) -> Presentation:
    return present_answer(variant, view)
