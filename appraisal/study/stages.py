"""Planning stages: what was known at earlier points in a project's planning."""

from typing import Annotated

from appraisal.study.changes import Change
from appraisal.study.section import Item, Items
from appraisal.study.uncertainty import Uncertainty


class Stage(Item):
    uncertainties: Annotated[tuple[Uncertainty, ...], Items("Uncertainties", "uncertainty", fewest=1, most=100)]
    changes: Annotated[
        tuple[Change, ...], Items("Changes", "change", help="Other inputs that differed from today's at this stage.")
    ] = ()
