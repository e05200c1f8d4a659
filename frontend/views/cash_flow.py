from django.urls import path
from django.views import View

urlpatterns = [
    path("studies/<int:project_id>/cash-flow/", View.as_view(), name="cash-flow"),
]
