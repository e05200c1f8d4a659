from appraisal.examples import example
from projects import services
from tests.support.tables import CAPITAL_COSTS_AS_SAVED, ImportPage


def test_a_clerk_imports_costs(clerk, project):
    change, address = (f"/admin/projects/project/{project.pk}/{page}/" for page in ("change", "import"))
    assert f'href="{address}"' in clerk.get(change).text
    page = ImportPage(clerk, address, "capital_costs").choose_file(CAPITAL_COSTS_AS_SAVED)
    assert "Tubería de presión" in page.response.text
    assert page.confirm().response.url == change
    assert sum(project.capital_costs.values_list("amount", flat=True)) == 5250500.5


def test_a_clerk_imports_candidates(clerk, owner):
    plan = services.create_project(owner, example("nile-expansion"), kind="plan")
    page = ImportPage(clerk, f"/admin/projects/expansionplan/{plan.pk}/import/", "candidates")
    page.send(text="Name,MW,GWh,Cost\nGeba,250,1700,4e8", mode="add").confirm()
    plan.refresh_from_db()
    assert [one["key"] for one in services.current_document(plan)["candidates"][4:]] == ["mandaya", "geba"]


def test_not_into_a_project_that_is_deleted_or_someone_elses(clerk, project, outsider, keto):
    services.delete_project(project)
    for closed in (project, services.create_project(outsider, keto)):
        assert clerk.get(f"/admin/projects/project/{closed.pk}/import/").status_code == 404
