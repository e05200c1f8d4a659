"""Monte Carlo: the spread of the indicators when inputs are drawn from distributions."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

import numpy as np

from appraisal.analyses.base import INDICATOR, Analysis, IndicatorNames, Result, lever_spec
from appraisal.analyses.summary import summarise
from appraisal.errors import InputError, Problem
from appraisal.model.batch import Progress, evaluate
from appraisal.model.indicators import INDICATORS
from appraisal.study.case import Case
from appraisal.study.section import Items
from appraisal.study.specs import MAX_MONEY, Choice, Numbers, Spec, Whole
from appraisal.study.uncertainty import Uncertainty

MAX_DRAWS = 10_000_000
BLOCK_DRAWS = 65_536


class Thresholds(Spec):
    """For each indicator, the values to count draws below."""

    values = Numbers("Thresholds", "", -MAX_MONEY, fewest=0, most=100)

    def clean(self, value: Any) -> dict[str, tuple[float, ...]]:
        if not isinstance(value, Mapping):
            raise ValueError('Give a list of values for each indicator, as in {"npv": [0]}.')
        return {INDICATOR.clean(name): self.values.clean(listed) for name, listed in value.items()}

    def schema(self) -> dict[str, Any]:
        properties = dict.fromkeys(INDICATORS, self.values.schema())
        return {"type": "object", "properties": properties, "additionalProperties": False}


class MonteCarlo(Analysis):
    kind: Annotated[Literal["monte_carlo"], Choice("Kind", {"monte_carlo": "Monte Carlo"})]
    draws: Annotated[int, Whole("Draws", "", 1, MAX_DRAWS)] = 10_000
    seed: Annotated[int, Whole("Seed", "", 0, 2**53, help="The same seed gives the same result.")] = 0
    indicators: IndicatorNames = None
    thresholds: Annotated[
        Mapping[str, tuple[float, ...]], Thresholds("Thresholds", help="The share of draws below each is reported.")
    ] = {}
    uncertainties: Annotated[
        tuple[Uncertainty, ...] | None, Items("Uncertainties", "uncertainty", most=100, help="If empty, the study's.")
    ] = None

    def check(self, case: Case) -> None:
        uncertainties = self._uncertainties(case)
        if not uncertainties:
            raise InputError.at("uncertainties", "Nothing is uncertain yet. Give at least one input a distribution.")
        for uncertainty in uncertainties:
            if uncertainty.lever is None or not uncertainty.has_odds:
                message = f"'{uncertainty.title}' has no odds to draw from. Give it a distribution, or find the bounds."
                raise InputError.at("uncertainties", message)
            lever_spec(case, uncertainty.lever, "uncertainties", uncertainty.key, "lever")

    def answer(self, case: Case, progress: Progress) -> Result:
        chosen = self.indicators or [name for name, one in INDICATORS.items() if one.core and one.applies(case.study)]
        found = {name: np.empty(self.draws) for name in (*chosen, *self.thresholds)}
        uncertainties = self._uncertainties(case)
        streams = [np.random.default_rng(seed) for seed in np.random.SeedSequence(self.seed).spawn(len(uncertainties))]
        invalid = 0
        for start in range(0, self.draws, BLOCK_DRAWS):
            size = min(BLOCK_DRAWS, self.draws - start)
            settings = [
                (uncertainty.lever, uncertainty.distribution.sample(stream, size))
                for uncertainty, stream in zip(uncertainties, streams, strict=True)
                if uncertainty.lever and uncertainty.distribution
            ]
            outcomes = evaluate(case, settings, list(found))
            for name, values in outcomes.indicators.items():
                found[name][start : start + size] = values
            invalid += size - int(outcomes.valid.sum())
            progress((start + size) / self.draws)
        message = f"{invalid:,} of {self.draws:,} draws put an input outside its valid range. They count as undefined."
        return {
            "draws": self.draws,
            "seed": self.seed,
            "invalid": invalid,
            "indicators": {name: summarise(values, self.thresholds.get(name, ())) for name, values in found.items()},
            "warnings": [Problem("uncertainties", message, "invalid_draws").as_json()] if invalid else [],
        }

    def _uncertainties(self, case: Case) -> Sequence[Uncertainty]:
        return case.study.uncertainties if self.uncertainties is None else self.uncertainties
