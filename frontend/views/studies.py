from django.urls import path
from django.views import View

urlpatterns = [
    path("", View.as_view(), name="studies"),
    path("studies/<int:project_id>/export.json", View.as_view(), name="export-json"),
    path("studies/<int:project_id>/duplicate/", View.as_view(), name="duplicate"),
    path("studies/<int:project_id>/delete/", View.as_view(), name="delete"),
]
