"""How the plant is paid."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np

from appraisal.arrays import Value
from appraisal.study.profile import Profile
from appraisal.study.section import Breach, ByKind, Item
from appraisal.study.shares import must_not_pass_one
from appraisal.study.specs import MAX_PRICE, PER_KWH, Choice, Share, Yearly

Escalation = Annotated[
    float, Share("Escalation", low=-1, help="The yearly rise, compounded from the second operating year.")
]


class EnergyTariff(Item):
    kind: Annotated[Literal["energy"], Choice("Kind", {"energy": "Energy charge"})] = "energy"
    price_per_kwh: Annotated[Profile, Yearly("Price", PER_KWH, 0, MAX_PRICE)]
    escalation: Escalation = 0.0
    share: Annotated[
        float | None,
        Share("Share of the energy", help="The part sold at this price. If empty, what the other tariffs leave."),
    ] = None

    def energy_share(self, tariffs: Sequence["Tariff"]) -> Value:
        return np.maximum(1 - sum(_stated_shares(tariffs)), 0.0) if self.share is None else self.share

    def implied(self, name: str, root: Any) -> Value | None:
        return self.energy_share(root.tariffs) if name == "share" else None


Tariff = Annotated[EnergyTariff, ByKind(default="energy")]


def energy_tariffs(tariffs: Sequence[Tariff]) -> list[EnergyTariff]:
    return [tariff for tariff in tariffs if isinstance(tariff, EnergyTariff)]


def _stated_shares(tariffs: Sequence[Tariff]) -> list[Value]:
    return [tariff.share for tariff in energy_tariffs(tariffs) if tariff.share is not None]


def tariff_breaches(tariffs: Sequence[Tariff]) -> Iterator[Breach]:
    yield from must_not_pass_one("tariffs", _stated_shares(tariffs), "the energy")
    open_shares = [tariff.title for tariff in energy_tariffs(tariffs) if tariff.share is None]
    if len(open_shares) > 1:
        names = " and ".join(f"'{name}'" for name in open_shares)
        yield Breach("tariffs", f"Only one tariff can take the rest of the energy, but {names} do. Give a share.")
