from django.urls import path
from django.views import View

urlpatterns = [
    path("studies/<int:project_id>/", View.as_view(), name="overview"),
]
