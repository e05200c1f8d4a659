"""Whatever is done to a study, every analysis either answers in plain JSON or refuses with an `InputError`.

For a longer search, set FUZZ_ROUNDS, and FUZZ_SEED to start somewhere new.
"""

import json
import os
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest

import appraisal
from appraisal.analyses.kinds import KINDS, checked_analysis, load_analysis
from appraisal.examples import STUDIES, example
from tests.support.mutation import Mutator
from tests.support.random_studies import random_study

ROUNDS, FIRST_SEED = int(os.environ.get("FUZZ_ROUNDS", 25)), int(os.environ.get("FUZZ_SEED", 0))
MOST_DRAWS = 300
MOST_REPORTS = 40


def reference_questions():
    for file in sorted((Path(__file__).parents[1] / "reference" / "cases").glob("*.jsonl")):
        for case in map(json.loads, file.read_text(encoding="utf-8").splitlines()):
            if case.get("call", "run") == "run":
                study = example(case["input"]) if isinstance(case["input"], str) else case["input"]
                yield study | case.get("override", {}), {"kind": "appraisal"} | case.get("analysis", {})


QUESTIONS = list(reference_questions())


class LongEnoughError(Exception):
    pass


def starting_point(mutator, kind):
    """A reference case, which is known to suit the kind; or a study and an invented analysis that fits, if any does."""
    dice, suited = mutator.dice, [one for one in QUESTIONS if one[1]["kind"] == kind]
    if suited and dice.random() < 0.5:
        return dice.choice(suited)
    for _ in range(10):
        document = example(dice.choice(STUDIES)) if dice.random() < 0.7 else random_study(dice.randrange(1000))
        mutator.aim_at(study := appraisal.load_study(document))
        analysis = mutator.invented(KINDS[kind])
        with suppress(appraisal.InputError):
            checked_analysis(study, analysis)
            break
    return document, analysis


def wandered(mutator, document, load, steps):
    """Each change that is accepted is built on."""
    parsed = load(document)
    for _ in range(steps):
        changed = mutator.mutated(document, parsed)
        with suppress(appraisal.InputError):
            parsed, document = load(changed), changed
    return document


def question(kind, seed):
    mutator = Mutator(f"{kind} {seed}")
    study, analysis = starting_point(mutator, kind)
    mutator.aim_at(appraisal.load_study(study))
    study = wandered(mutator, study, appraisal.load_study, mutator.dice.choice([2, 6, 15]))
    analysis = wandered(mutator, analysis, load_analysis, mutator.dice.choice([0, 1, 3]))
    if draws := getattr(load_analysis(analysis), "draws", None):
        analysis = analysis | {"draws": min(draws, MOST_DRAWS)}
    return study, analysis


def outcome(kind, seed):
    reports = iter(range(MOST_REPORTS))

    def progress(share_done):
        assert 0 <= share_done <= 1
        if next(reports, None) is None:
            raise LongEnoughError

    try:
        result = appraisal.run(*question(kind, seed), progress=progress)
    except appraisal.InputError as error:
        assert error.problems and all(problem.message for problem in error.problems)
        return "refused"
    except LongEnoughError:
        return "stopped"
    except Exception as error:
        error.add_note(f"The study and the analysis are question({kind!r}, {seed}).")
        raise
    assert json.loads(json.dumps(result, allow_nan=False)), (kind, seed)
    return "answered"


@pytest.mark.parametrize("kind", KINDS)
def test_no_mutated_study_crashes_an_analysis(kind):
    outcomes = Counter(outcome(kind, seed) for seed in range(FIRST_SEED, FIRST_SEED + ROUNDS))
    assert outcomes["answered"] + outcomes["stopped"], "Every question was refused, so the analysis was never tried."
