from frontend.views import (
    accounts,
    cash_flow,
    compare,
    exports,
    finance,
    household,
    inputs,
    overview,
    risk,
    runs,
    saved_tariffs,
    scenarios,
    studies,
    study_files,
    tools,
    what_if,
)

PAGES = (
    accounts,
    cash_flow,
    compare,
    exports,
    finance,
    household,
    inputs,
    overview,
    risk,
    runs,
    saved_tariffs,
    scenarios,
    studies,
    study_files,
    tools,
    what_if,
)

urlpatterns = [route for page in PAGES for route in page.urlpatterns]
