"""Edit some of a plan's fields, and save them as a revision."""

import re
from collections.abc import Sequence
from dataclasses import replace

from django.contrib import messages
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from appraisal import InputError, Plan, load_plan
from appraisal.errors import Problem
from frontend.editor.draft import Setting
from frontend.editor.editor import Editor
from frontend.editor.pages import NOTES, InputPage, input_pages
from frontend.editor.study_form import revision_in
from frontend.plans.page import PlanPage
from frontend.study_page import signed_in_user
from projects import services

PLAN_PAGES = input_pages(
    Plan,
    (
        InputPage(
            "basics",
            gettext_noop("Basics"),
            (
                *("name", "currency", "first_year", "last_year", "discount_rate"),
                *("stage_years", "build_years", "check_years", "description", "source"),
            ),
        ),
        InputPage(
            "demand",
            gettext_noop("Demand"),
            ("load_factor", "reserve_margin", "energy_margin", "demand_growth", "peak_mw", "demand_gwh"),
            gettext_noop("Give a figure for every year, or for some years and a rate of growth for the others."),
        ),
        InputPage(
            "existing",
            gettext_noop("Existing plant"),
            ("existing",),
            gettext_noop("What runs already or is committed. Its cost is sunk, so it is not counted."),
        ),
        InputPage(
            "candidates", gettext_noop("Candidates"), ("candidates",), gettext_noop("The plants to choose from.")
        ),
        InputPage(
            "rules",
            gettext_noop("Rules"),
            ("links",),
            gettext_noop(
                "A candidate may need another, as a dam downstream does, or rule it out, as on a shared site."
            ),
            optional=True,
        ),
        InputPage(
            "proposals",
            gettext_noop("Proposed orders"),
            ("proposals",),
            gettext_noop("Orders of your own. The Alternatives tab costs each beside the least-cost plan."),
            optional=True,
        ),
        NOTES,
    ),
)


def edit_plan(page: PlanPage, names: Sequence[str]) -> tuple[Editor, bool]:
    """The form, and whether this request has finished with it. For a post, `page` must need the role of an editor."""
    posted = page.request.POST
    revision = revision_in(posted.get("revision", ""), page.project.revision)
    started = page.project.revisions.filter(number=revision).first()
    base = load_plan(started.document) if started else page.plan
    editor = Editor(Plan, base.as_json(), names, posted, Setting(base.currency, base.calendar, plan=base))
    editor.revision, editor.read_only = revision, not page.may_edit
    if not editor.checked or not editor.readable:
        return editor, False
    kept = {name: value for name, value in page.plan.as_json().items() if name not in names}
    try:
        plan = load_plan(kept | {name: value for name, value in editor.document.items() if name in names})
        if editor.wants_save:
            _save(page, editor, plan)
        return editor, editor.wants_save
    except InputError as error:
        problems = [_by_name(problem, base) for problem in error.problems]
        editor.refuse(problems, lambda name: page.url("plan-inputs-section", _page_of(name).slug))
    except services.StaleRevisionError as stale:
        editor.newer_revision = stale.current_revision
    return editor, False


def _save(page: PlanPage, editor: Editor, plan: Plan) -> None:
    if editor.changed and plan.as_json() != page.plan.as_json():
        over = revision_in(editor.argument, 0) if editor.verb == "overwrite" else editor.revision
        services.save_project(page.project, signed_in_user(page.request), plan.as_json(), over or 0)
        messages.success(page.request, _("Saved as revision %(number)s.") % {"number": page.project.revision})
    elif editor.verb != "continue":
        messages.info(page.request, _("There was nothing new to save."))


def _by_name(problem: Problem, plan: Plan) -> Problem:
    """The engine names a candidate by its key, which the pages never show."""
    names = {f"'{candidate.key}'": f"“{candidate.title}”" for candidate in plan.candidates}
    return replace(problem, message=re.sub(r"'[\w-]+'", lambda key: names.get(key[0], key[0]), problem.message))


def _page_of(field: str) -> InputPage:
    return next((page for page in PLAN_PAGES if field in page.fields), PLAN_PAGES[0])
