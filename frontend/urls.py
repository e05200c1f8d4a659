from frontend.views import (
    accounts,
    cash_flow,
    compare,
    economic,
    finance,
    inputs,
    overview,
    risk,
    runs,
    scenarios,
    studies,
    study_files,
    tools,
    viability,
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
    viability,
    scenarios,
    finance,
    economic,
    risk,
    runs,
    tools,
)

urlpatterns = [route for page in PAGES for route in page.urlpatterns]
