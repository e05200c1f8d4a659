"""Valid studies that mix every convention at random. The same seed gives the same study."""

import random


def random_study(seed):
    dice = random.Random(seed)
    building, life = dice.randint(1, 4), dice.randint(6, 22)
    finance = _finance(dice, building, life)
    return {
        "format": 1,
        "name": f"Random study {seed}",
        "currency": "USD",
        "timeline": {
            "first_year": 2030,
            "construction_years": building,
            "operating_years": life,
            "discount_offset": dice.choice([0, 0, 1]),
        },
        "discount_rate": dice.choice([dice.uniform(0.04, 0.14), "wacc"]),
        "inflation": _sometimes(dice, 0.06),
        "subsidy_share": _sometimes(dice, 0.4),
        "decommissioning_cost": _sometimes(dice, 3e6),
        "plant": _plant(dice, life),
        "tariffs": _tariffs(dice),
        "capital_costs": [_capital_cost(dice, f"item-{index}", building, life) for index in range(dice.randint(1, 3))],
        "operating_costs": _operating_costs(dice, life),
        "finance": finance,
        "tax": {
            "rate": dice.choice([0, 0.2, 0.35, 0.35]),
            "holiday_years": dice.choice([0, 0, 4]),
            "losses": dice.choice(["carry_forward", "carry_forward", "refund"]),
            "loss_expiry_years": dice.choice([None, 3]),
            "paid": dice.choice(["same_year", "next_year"]),
            "construction_financing": dice.choice(["capitalise", "expense"]),
            "interest_shield_in_project_flow": dice.random() < 0.3,
        },
    }


def _sometimes(dice, most):
    return dice.uniform(0, most) if dice.random() < 0.5 else 0


def _shares(dice, count):
    weights = [dice.uniform(0.1, 1) for _ in range(count)]
    return [weight / sum(weights) for weight in weights]


def _plant(dice, life):
    source = dice.choice(
        [{"utilisation": dice.uniform(0.4, 0.95)}, {"energy_mwh": [dice.uniform(2e4, 9e4) for _ in range(life)]}]
    )
    plant = {"capacity_kw": 10_000, "degradation": _sometimes(dice, 0.02)} | source
    if dice.random() < 0.25:
        plant["reservoir"] = {
            "well_output_kw": 3000,
            "decline": dice.uniform(0.02, 0.1),
            "make_up": dice.choice(["as_needed", "in_years", "never"]),
            "make_up_years": [3, 5],
            "make_up_well_cost": 1e6,
        }
    return plant


def _tariffs(dice):
    market = {"key": "market", "price_per_kwh": dice.uniform(0.03, 0.14), "escalation": _sometimes(dice, 0.03)}
    others = [
        {
            "key": "contract",
            "price_per_kwh": {"1": dice.uniform(0.05, 0.15), "5": 0.08},
            "share": dice.uniform(0.2, 0.8),
            "indexed_share": _sometimes(dice, 1),
            "take_or_pay_mwh": dice.choice([None, 35_000]),
        },
        {"key": "capacity", "kind": "capacity", "price_per_kw_year": dice.uniform(10, 90), "availability": 0.95},
        {"key": "carbon", "kind": "other", "basis": dice.choice(["per_year", "per_mwh"]), "amount": 4},
    ]
    return [market, *dice.sample(others, dice.randint(0, 3))]


def _capital_cost(dice, key, building, life):
    method = dice.choice(
        [
            {},
            {"depreciation_years": dice.randint(2, life + 5)},
            {"depreciation": "declining_balance", "depreciation_years": dice.randint(2, life + 5)},
            {"depreciation": "declining_balance", "depreciation_rate": 0.25},
            {"depreciation": "schedule", "depreciation_schedule": _shares(dice, dice.randint(1, 8))},
        ]
    )
    return method | {
        "key": key,
        "amount": dice.uniform(3e6, 2e7),
        "phasing": dice.choice([None, _shares(dice, building), _shares(dice, building + 1)]),
        "salvage_share": _sometimes(dice, 0.1),
        "replaced_every_years": dice.choice([None, None, dice.randint(4, 10)]),
        "replacement_share": dice.uniform(0.1, 0.5),
    }


def _operating_costs(dice, life):
    most = {
        "per_year": 5e5,
        "per_kw_year": 40,
        "per_kwh": 0.02,
        "share_of_capital": 0.02,
        "share_of_revenue": 0.05,
        "share_of_book_value": 0.01,
    }
    costs = [
        {"key": basis, "basis": basis, "amount": dice.uniform(0, most[basis]), "escalation": _sometimes(dice, 0.03)}
        for basis in dice.sample(sorted(most), dice.randint(1, 4))
    ]
    return costs + [{"key": "overhaul", "amount": 4e6, "years": [dice.randint(2, life)]}] * dice.randint(0, 1)


def _finance(dice, building, life):
    kinds = dice.sample(["annuity", "equal_principal", "sculpted"], dice.choice([0, 1, 1, 2, 2, 3]))
    gearing = dice.choice([dice.uniform(0.3, 0.85)] * 4 + [1])
    shares = _shares(dice, len(kinds))
    return {
        "cost_of_equity": dice.uniform(0.08, 0.16),
        "loans": [_loan(dice, kind, share * gearing, life) for kind, share in zip(kinds, shares, strict=True)],
        "reserve_months": dice.choice([0, 6, 12]),
        "maintenance_reserve_months": dice.choice([0, 0, 4]),
        "reserve_rate": _sometimes(dice, 0.04),
        "receivables_share": _sometimes(dice, 0.15),
        "payables_share": _sometimes(dice, 0.15),
        "dividend_share": dice.choice([1, 0.6]),
        "dividends_paid": dice.choice(["same_year", "next_year"]),
        "lock_up_dscr": dice.choice([None, 1.25]),
        "cover_basis": dice.choice(["cfads", "cfads", "ebitda"]),
        "construction_allowance": dice.choice([None, None, None, [dice.uniform(0, 1e6) for _ in range(building)]]),
        "settle_at_end": dice.random() < 0.7,
    }


def _loan(dice, kind, share, life):
    grace = dice.randint(0, 2)
    loan = {
        "key": kind,
        "repayment": kind,
        "share": share,
        "rate": dice.choice([0, *(dice.uniform(0.02, 0.11) for _ in range(5))]),
        "grace_years": grace,
        "repayment_years": dice.randint(3, life - grace),
        "payments_per_year": dice.choice([1, 1, 2, 12]),
        "upfront_fee": _sometimes(dice, 0.03),
        "commitment_fee": _sometimes(dice, 0.01),
    }
    if kind == "sculpted":
        loan |= {"target_dscr": dice.uniform(1.2, 2.5), "share": dice.choice([None, None, share])}
    return loan
