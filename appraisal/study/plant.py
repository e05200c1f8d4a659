"""The plant: its size and its source of energy."""

from collections.abc import Iterator
from typing import Annotated, Any

from appraisal.arrays import Value
from appraisal.study.profile import Profile
from appraisal.study.reservoir import Reservoir
from appraisal.study.section import Breach, Group, Section
from appraisal.study.shares import must_sum_to_one
from appraisal.study.specs import SHARE, Choice, Number, Numbers, Share, Yearly

MWH_PER_KW_YEAR = 8.76
MAX_MWH = 1e10
TECHNOLOGIES = {"hydro": "Hydro", "geothermal": "Geothermal", "solar": "Solar", "wind": "Wind", "other": "Other"}
ENERGY_SOURCES = ("energy_mwh", "utilisation")


class Plant(Section):
    technology: Annotated[str, Choice("Technology", TECHNOLOGIES)] = "other"
    capacity_kw: Annotated[float, Number("Installed capacity", "kW", 0, 1e9, above=True)]
    energy_mwh: Annotated[
        Profile | None, Yearly("Energy sold", "MWh", 0, MAX_MWH, help="Energy sold in each operating year.")
    ] = None
    utilisation: Annotated[
        Profile | None,
        Yearly("Capacity utilisation", SHARE, 0, 1, help="Energy sold, as a share of running at full power all year."),
    ] = None
    degradation: Annotated[
        float, Share("Degradation", help="The yearly loss of output, from the second operating year.")
    ] = 0.0
    max_energy_mwh: Annotated[
        float | None,
        Number(
            "Energy ceiling",
            "MWh",
            0,
            MAX_MWH,
            help="The most that can be sold in a year. If empty, the output at full power all year.",
        ),
    ] = None
    monthly_shares: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Output by month",
            SHARE,
            0,
            1,
            fewest=12,
            most=12,
            entries="months",
            help="Each month's share of the year's energy. If empty, all are equal. It matters to monthly bills only.",
            advanced=True,
        ),
    ] = None
    reservoir: Annotated[
        Reservoir | None,
        Group(
            "Geothermal reservoir",
            help="The wells, their decline, and the make-up wells that hold output up.",
        ),
    ] = None

    @property
    def full_power_mwh(self) -> Value:
        return self.capacity_kw * MWH_PER_KW_YEAR

    @property
    def ceiling_mwh(self) -> Value:
        return self.full_power_mwh if self.max_energy_mwh is None else self.max_energy_mwh

    def implied(self, name: str, root: Any) -> Value | None:
        return self.ceiling_mwh if name == "max_energy_mwh" else None

    def breaches(self, root: Any) -> Iterator[Breach]:
        given = [name for name in ENERGY_SOURCES if getattr(self, name) is not None]
        if not given:
            yield Breach("energy_mwh", "Give the plant a source of energy: the energy sold, or its utilisation.")
        for name in given[1:]:
            yield Breach(name, f"Give one source of energy only: remove either {given[0]} or {name}.")
        yield from must_sum_to_one("monthly_shares", self.monthly_shares)
