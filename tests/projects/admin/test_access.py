import pytest
from django.contrib.auth.models import Permission
from django.db import connection
from django.test.utils import CaptureQueriesContext

from projects import runs, services
from projects.models import ApiToken, Project
from projects.tokens import issue_token, user_of

PROJECTS = "/admin/projects/project/"
TOKENS = "/admin/projects/apitoken/"
LISTS = (PROJECTS, "/admin/projects/revision/", "/admin/projects/run/", TOKENS)


def records_of(project):
    run = runs.start_run(project, project.owner, {})
    issue_token(project.owner, project.name)
    ids = (project.pk, project.revisions.get().pk, run.pk, project.owner.api_tokens.first().pk)
    return dict(zip(LISTS, ids, strict=True))


@pytest.fixture
def theirs(outsider, keto):
    return services.create_project(outsider, keto | {"name": "Confidential", "currency": "XXQ"})


def test_staff_see_nothing_of_other_people_whatever_their_permissions(clerk, owner, project, theirs):
    owner.user_permissions.set(Permission.objects.filter(content_type__app_label="projects"))
    own, others = records_of(project), records_of(theirs)
    pages = ["/admin/autocomplete/?app_label=projects&model_name=run&field_name=project"]
    for address in LISTS:
        pages += [address, f"{address}{own[address]}/change/", f"{address}{own[address]}/history/"]
        for view in ("change", "history", "delete"):
            hidden, absent = (clerk.get(f"{address}{pk}/{view}/") for pk in (others[address], 10**6))
            assert hidden.status_code == absent.status_code != 200
    for page in pages:
        text = clerk.get(page).text
        assert "Keto" in text or page.startswith((TOKENS, "/admin/projects/run/"))
        assert not any(secret in text for secret in ("Confidential", "XXQ", "outsider")), page


def test_staff_change_nothing_of_other_people(clerk, save, controls, project, owner, outsider, theirs):
    token = issue_token(outsider)
    clerk.post(f"{PROJECTS}{theirs.pk}/change/", controls(clerk.get(f"{PROJECTS}{project.pk}/change/")))
    clerk.post(PROJECTS, {"action": "delete_selected", "_selected_action": theirs.pk, "post": "yes"})
    clerk.post(TOKENS, {"action": "revoke", "_selected_action": ApiToken.objects.get().pk})
    assert Project.objects.filter(pk=theirs.pk, revision=1, deleted_at=None).exists()
    assert user_of(token) == outsider
    services.delete_project(theirs)
    clerk.post(PROJECTS + "?deleted=yes", {"action": "restore", "_selected_action": theirs.pk})
    assert Project.objects.get(pk=theirs.pk).deleted_at
    save(project, {"owner": outsider.pk})
    assert (project.revision, project.owner) == (2, owner)


def test_a_superuser_sees_all_and_can_hand_a_project_over(admin_client, controls, theirs, owner):
    assert "Confidential" in admin_client.get(PROJECTS).text
    address = f"{PROJECTS}{theirs.pk}/change/"
    admin_client.post(address, controls(admin_client.get(address)) | {"owner": owner.pk})
    assert Project.objects.get().owner == owner


@pytest.mark.parametrize("through_action", [False, True])
def test_deleting_hides_and_restoring_brings_back(clerk, save, project, through_action):
    address = PROJECTS if through_action else f"{PROJECTS}{project.pk}/delete/"
    chosen = {"action": "delete_selected", "_selected_action": project.pk}
    assert "To undo" in clerk.post(address, chosen | {"post": "yes"}, follow=True).text
    assert "Keto" not in clerk.get(PROJECTS).text
    assert save(project).status_code == 403
    clerk.post(PROJECTS + "?deleted=yes", chosen | {"action": "restore"})
    assert "-5,274,47" in clerk.get(PROJECTS).text


def test_revisions_and_runs_are_read_only(admin_client, project):
    ids = records_of(project)
    for address in LISTS[1:3]:
        assert "Keto" in admin_client.get(f"{address}?project={project.pk}").text
        for view in ("add/", f"{ids[address]}/change/", f"{ids[address]}/delete/"):
            assert admin_client.post(address + view, {"post": "yes"}).status_code == 403


def test_a_token_can_be_revoked_but_not_read(clerk, owner):
    token, stored = issue_token(owner), ApiToken.objects.get()
    shown = clerk.get(TOKENS).text + clerk.get(f"{TOKENS}{stored.pk}/change/").text
    assert (stored.prefix in shown, token in shown, stored.digest in shown) == (True, False, False)
    assert clerk.get(TOKENS + "?digest__startswith=a").status_code == 400
    clerk.post(TOKENS, {"action": "revoke", "_selected_action": stored.pk})
    assert user_of(token) is None


def test_the_queries_of_a_list_do_not_grow_with_it(clerk, project, owner, keto):
    def count(address):
        with CaptureQueriesContext(connection) as queries:
            clerk.get(address)
        return len(queries)

    records_of(project)
    few = list(map(count, LISTS))
    for _ in range(3):
        records_of(services.create_project(owner, keto))
    assert list(map(count, LISTS)) == few
