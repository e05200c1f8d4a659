from projects.models.project import CapitalCost, ExpansionPlan, ItemRow, OperatingCost, Project, Revision, Tariff
from projects.models.run import Run
from projects.models.saved_tariff import SavedTariff
from projects.models.token import ApiToken

__all__ = [
    "ApiToken",
    "CapitalCost",
    "ExpansionPlan",
    "ItemRow",
    "OperatingCost",
    "Project",
    "Revision",
    "Run",
    "SavedTariff",
    "Tariff",
]
