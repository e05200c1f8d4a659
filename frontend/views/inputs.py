from django.urls import path
from django.views import View

urlpatterns = [
    path("studies/<int:project_id>/inputs/", View.as_view(), name="inputs"),
]
