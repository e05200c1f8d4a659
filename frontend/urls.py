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
    studies,
    study_files,
    compare,
    overview,
    inputs,
    cash_flow,
    what_if,
    scenarios,
    finance,
    household,
    risk,
    runs,
    tools,
    saved_tariffs,
    exports,
)

urlpatterns = [route for page in PAGES for route in page.urlpatterns]
