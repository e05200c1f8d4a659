"""The Risk tab's page for entering what is uncertain."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _

from frontend.pages.requests import require_safe_or_post
from frontend.pages.study import study_page
from frontend.pages.study_editing import edit_study


@login_required
@require_safe_or_post
def uncertainties(request: HttpRequest, project_id: int) -> HttpResponse:
    page = study_page(request, project_id)
    # A correlation names saved uncertainties, so there is nothing to offer until two of them have odds.
    can_correlate = sum(one.has_odds for one in page.study.uncertainties) > 1
    editor, saved = edit_study(page, ["uncertainties", "correlations"] if can_correlate else ["uncertainties"])
    lacks_odds = any({"intervals", "scenarios"} & set(one) for one in editor.document.get("uncertainties", ()))
    if saved:
        onward = "bounds" if lacks_odds else "risk"
        return redirect(page.url(onward if editor.verb == "continue" else "uncertainties"))
    editor.continue_label = _("Save and go to the bounds") if lacks_odds else _("Save and go to Monte Carlo")
    return page.render("frontend/study/uncertainties.html", "uncertainties", {"editor": editor})


urlpatterns = [path("studies/<int:project_id>/risk/uncertainties/", uncertainties, name="uncertainties")]
