from frontend.views import (
    accounts,
    cash_flow,
    compare,
    exports,
    inputs,
    overview,
    risk,
    runs,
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
    risk,
    runs,
    tools,
    exports,
)

urlpatterns = [route for page in PAGES for route in page.urlpatterns]
