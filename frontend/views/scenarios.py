from django.urls import path
from django.views import View

urlpatterns = [
    path("studies/<int:project_id>/scenarios/", View.as_view(), name="scenarios"),
]
