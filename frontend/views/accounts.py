from django.urls import path
from django.views import View

urlpatterns = [
    path("login/", View.as_view(), name="login"),
    path("logout/", View.as_view(), name="logout"),
    path("account/", View.as_view(), name="account"),
]
