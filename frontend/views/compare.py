from django.urls import path
from django.views import View

urlpatterns = [
    path("compare/", View.as_view(), name="compare"),
]
