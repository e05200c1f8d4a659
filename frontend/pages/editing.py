"""The steps of editing some of a project's fields on a page, for studies and plans alike."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django.contrib import messages
from django.utils.translation import gettext as _

from appraisal import Plan, Study
from frontend.editor.draft import Setting
from frontend.editor.editor import Editor
from frontend.pages.project import ProjectPage
from projects import services
from projects.access import signed_in_user
from projects.kinds import KINDS
from projects.whole_numbers import whole_number

Loaded = TypeVar("Loaded", Study, Plan)


def revision_in(text: str, otherwise: int) -> int:
    return otherwise if (number := whole_number(text)) is None else number


def open_editor(
    page: ProjectPage, latest: Loaded, names: Sequence[str], setting_of: Callable[[Loaded], Setting]
) -> tuple[Editor, Loaded]:
    """The form, and the revision that it was first drawn from."""
    project, typed, base = page.project, page.request.POST, latest
    number = revision_in(typed.get("revision", ""), project.revision)
    if number != project.revision and (earlier := project.revisions.filter(number=number).first()):
        base = KINDS[project.kind].load(earlier.document)
    editor = Editor(type(base), base.as_json(), names, typed, setting_of(base))
    editor.revision, editor.read_only = number, not page.may_edit
    return editor, base


def edited_document(page: ProjectPage, editor: Editor, names: Sequence[str]) -> dict[str, Any]:
    """The latest revision with this form's fields in it, so that saving over it keeps what other pages changed."""
    kept = {name: value for name, value in page.document.items() if name not in names}
    return kept | {name: editor.document[name] for name in names if name in editor.document}


def save_edits(page: ProjectPage, editor: Editor, document: dict[str, Any]) -> bool:
    """Whether there was anything new to save. Raises `InputError` or `StaleRevisionError`."""
    request = page.request
    if not editor.changed or document == page.document:
        if editor.verb != "continue":
            messages.info(request, _("There was nothing new to save."))
        return False
    base_revision = editor.revision or 0
    if editor.verb == "overwrite":
        base_revision = revision_in(editor.argument, base_revision)
    services.save_project(page.project, signed_in_user(request), document, base_revision)
    messages.success(request, _("Saved as revision %(number)s.") % {"number": page.project.revision})
    return True
