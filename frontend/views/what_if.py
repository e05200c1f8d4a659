from django.urls import path
from django.views import View

urlpatterns = [
    path("studies/<int:project_id>/what-if/", View.as_view(), name="what-if"),
]
