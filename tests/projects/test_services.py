import pytest

import appraisal
from appraisal.examples import STUDIES, example
from projects import services
from projects.models import Project, Revision
from projects.rows import document_of


@pytest.mark.parametrize("name", STUDIES)
def test_rows_give_back_the_document(owner, name):
    project = Project.objects.get(pk=services.create_project(owner, example(name)).pk)
    assert document_of(project) == services.current_document(project) == example(name)


def test_rows_keep_spelt_out_nulls_blanks_and_empty_lists(owner, keto):
    keto |= {"description": "", "operating_costs": []}
    keto["capital_costs"][0] |= {"phasing": None, "name": "", "salvage_share": 0}
    assert document_of(Project.objects.get(pk=services.create_project(owner, keto).pk)) == keto


def test_a_save_makes_a_revision_and_keeps_row_ids(project, owner, keto):
    row_id = project.capital_costs.get().pk
    keto["capital_costs"].insert(0, {"key": "road", "amount": 1000})
    services.save_project(project, owner, keto, base_revision=1)
    assert project.revision == 2
    assert document_of(project) == keto
    assert project.capital_costs.get(key="works").pk == row_id
    assert len(Revision.objects.get(number=1).document["capital_costs"]) == 1


def test_a_save_over_a_newer_revision_is_refused(project, owner, keto):
    services.save_project(project, owner, keto | {"name": "First"}, base_revision=1)
    with pytest.raises(services.StaleRevisionError, match="latest is revision 2"):
        services.save_project(project, owner, keto | {"name": "Second"}, base_revision=1)
    assert Project.objects.get().name == "First"


def test_an_invalid_save_changes_nothing(project, owner, keto):
    with pytest.raises(appraisal.InputError):
        services.save_project(project, owner, keto | {"discount_rate": "ten"}, base_revision=1)
    assert (Project.objects.get().revision, Revision.objects.count()) == (1, 1)


def test_a_summary_from_another_engine_version_is_worked_out_again(project):
    project.summary = {"engine_version": "0.0", "viable": True}
    assert services.summary_of(project)["indicators"]["npv"] == pytest.approx(-5_274_476, abs=1)
