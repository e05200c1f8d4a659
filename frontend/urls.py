"""The routes of every module under `frontend.views`. No two match the same address, so their order is free."""

from importlib import import_module
from pkgutil import walk_packages

from frontend import views

urlpatterns = [
    route
    for module in walk_packages(views.__path__, f"{views.__name__}.")
    if not module.ispkg
    for route in import_module(module.name).urlpatterns
]
