"""Edit some of a study's fields on any of its pages, and save them as a revision.

    editor, saved = edit_study(page, ["scenarios"])
    if saved:
        return redirect(page.url("scenarios"))
    return page.render(template, tab, {"editor": editor})

The template includes "frontend/editor/head.html" in its head, and "frontend/editor/form.html" where the form goes.
"""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.utils.translation import gettext as _

from appraisal import InputError, Study, load_study
from appraisal.errors import Problem
from appraisal.study.loading import stranded_levers
from frontend.editor.draft import Setting
from frontend.editor.editor import Editor
from frontend.editor.pages import route_of
from frontend.study_page import StudyPage, signed_in_user
from projects import services
from projects.access import Role, get_project


def edit_study(page: StudyPage, names: Sequence[str]) -> tuple[Editor, bool]:
    """The form, and whether this request has finished with it, so that the view should redirect."""
    request = page.request
    posting = request.method == "POST"
    if posting:
        get_project(request.user, page.project.pk, Role.EDITOR)
    revision, base = _starting_point(page)
    editor = Editor(Study, base.as_json(), names, request.POST, Setting.of(base))
    editor.revision = revision
    editor.read_only = not page.may_edit
    if not editor.checked or not editor.readable:
        return editor, False
    try:
        study = _edited_study(page, editor, names, base)
        return editor, editor.wants_save and _save(page, editor, study)
    except InputError as error:
        editor.refuse(error.problems, lambda name: page.url(*route_of(name)))
    except services.StaleRevisionError as stale:
        editor.newer_revision = stale.current_revision
    return editor, False


def _starting_point(page: StudyPage) -> tuple[int, Study]:
    """The revision that the form was first drawn from."""
    number = revision_in(page.request.POST.get("revision", ""), page.project.revision)
    if number != page.project.revision and (earlier := page.project.revisions.filter(number=number).first()):
        return number, load_study(earlier.document)
    return number, page.study


def revision_in(text: str, otherwise: int) -> int:
    return int(text) if text.isdecimal() and len(text) < 10 else otherwise


def _edited_study(page: StudyPage, editor: Editor, names: Sequence[str], base: Study) -> Study:
    """The latest revision with this form's fields in it, so that saving over it keeps what other pages changed."""
    document: dict[str, Any] = {name: value for name, value in page.document.items() if name not in names}
    study = load_study(document | {name: editor.document[name] for name in names if name in editor.document})
    if unfit := [problem for problem in stranded_levers(study) if _was_edited(problem, study, base, names)]:
        raise InputError(unfit)
    return study


def _was_edited(problem: Problem, study: Study, base: Study, names: Sequence[str]) -> bool:
    """A scenario must fit the study when it is entered. One that a later edit strands only earns a warning."""
    name = str(problem.location[0])
    return name in names and getattr(study, name)[problem.location[1]] not in getattr(base, name)


def _save(page: StudyPage, editor: Editor, study: Study) -> bool:
    request = page.request
    if not editor.changed or study.as_json() == page.document:
        if editor.verb != "continue":
            messages.info(request, _("There was nothing new to save."))
        return True
    base_revision = editor.revision or 0
    if editor.verb == "overwrite":
        base_revision = revision_in(editor.argument, base_revision)
    services.save_project(page.project, signed_in_user(request), study.as_json(), base_revision)
    messages.success(request, _("Saved as revision %(number)s.") % {"number": page.project.revision})
    if stranded := [title for title in _stranded(study) if title not in _stranded(page.study)]:
        warning = _("These no longer fit the inputs: %(names)s. Mend them under Scenarios or Uncertainties.")
        messages.warning(request, warning % {"names": "; ".join(stranded)})
    return True


def _stranded(study: Study) -> list[str]:
    places = dict.fromkeys(problem.location[:2] for problem in stranded_levers(study))
    return [getattr(study, str(name))[index].title for name, index in places]
