import pytest

from projects.models import Run
from projects.runs import start_run

LEVER = {"path": "tariffs.sales.price_per_kwh"}


@pytest.fixture
def risk(signed_in, project):
    signed_in.post(f"/studies/{project.pk}/risk/starting-ranges/")
    return f"/studies/{project.pk}/risk/"


def test_a_run_shows_progress_then_its_result_then_its_age(signed_in, project, risk, finish_runs, words):
    assert "Waiting for its turn" in words(signed_in.post(risk, {"draws": "2,000", "seed": "7"}, follow=True))
    finish_runs()
    assert "loses money in every one of 2,000 draws" in words(signed_in.get(risk))
    signed_in.post(f"/studies/{project.pk}/what-if/?subsidy=60", {"name": "Grant", "revision": 2})
    assert "Out of date" in words(signed_in.get(risk))


def test_a_run_is_cancelled_and_repeated(signed_in, risk, finish_runs, words):
    signed_in.post(risk, {"draws": "100", "seed": "7"})
    run = Run.objects.get()
    assert "was cancelled" in words(signed_in.post(f"/runs/{run.pk}/cancel/", follow=True))
    signed_in.post(f"/runs/{run.pk}/repeat/")
    finish_runs()
    assert Run.objects.get(status="succeeded").analysis == run.analysis


def test_too_many_draws_are_refused_at_the_field(signed_in, risk):
    assert "draws" in signed_in.post(risk, {"draws": "1e12", "seed": "1"}).context["form"].errors
    assert not Run.objects.exists()


@pytest.mark.parametrize(
    ("analysis", "said"),
    [
        ({"kind": "appraisal"}, "NPV of -5.27 M ETB"),
        ({"kind": "break_even", "lever": LEVER}, "0.9455 ETB/kWh"),
        ({"kind": "sweep", "lever": LEVER, "values": [0.518, 1]}, "-5,274,477"),
    ],
)
def test_runs_from_the_api_have_a_page(signed_in, project, owner, finish_runs, words, analysis, said):
    run = start_run(project, owner, analysis)
    finish_runs()
    assert said in words(signed_in.get(f"/runs/{run.pk}/")).split(f"Run {run.pk}")[-1]
