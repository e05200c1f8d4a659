from django.urls import path
from django.views import View

urlpatterns = [
    path("tools/cash-flow/", View.as_view(), name="cash-flow-tool"),
]
