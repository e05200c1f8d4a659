from frontend.views import (
    accounts,
    cash_flow,
    compare,
    finance,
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
    finance,
    risk,
    runs,
    tools,
)

urlpatterns = [route for page in PAGES for route in page.urlpatterns]
