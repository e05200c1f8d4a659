"""What must hold in the accounts of any study, to the cent."""

import numpy as np
import pytest

import appraisal
from tests.support.random_studies import random_study

CENT = 0.01


@pytest.fixture(scope="module", params=range(120))
def accounts(request):
    study = random_study(request.param)
    return study, appraisal.run(study), appraisal.run(study, {"kind": "finance"})


def rows(statement):
    return {name: np.array(row["values"]) for name, row in statement.items()}


def total(amounts):
    return sum(entry["amount"] for entry in amounts)


def test_the_accounts_hold_together(accounts):
    study, result, finance = accounts
    sheet = rows(finance["balance_sheet"])
    assert sheet["assets"] == pytest.approx(sheet["liabilities"] + sheet["equity"], abs=CENT)
    assert total(finance["sources"]) == pytest.approx(total(finance["uses"]), abs=CENT)
    assert total(finance["recipients"]) == pytest.approx(sum(result["lines"]["revenue"]), abs=CENT)
    for name in ("cash", "paid_in", "support", "dividends_payable", "fixed_assets"):
        assert sheet[name].min() > -CENT, name
    if study["finance"]["settle_at_end"]:
        assert [sheet[name][-1] for name in ("assets", "liabilities", "equity")] == pytest.approx([0] * 3, abs=CENT)
    check_loans(study, finance)
    check_funding_is_exact(study, finance)
    check_sculpting(study, result, finance)


def check_loans(study, finance):
    for terms in study["finance"]["loans"]:
        loan = {name: np.array(line) for name, line in finance["loans"][terms["key"]].items()}
        rolled_forward = np.cumsum(loan["drawings"] - loan["principal"])
        assert loan["closing"] == pytest.approx(rolled_forward, abs=CENT)
        assert rolled_forward[-1] == pytest.approx(0, abs=CENT)
        if terms["payments_per_year"] == 1:
            assert loan["interest"] == pytest.approx(loan["opening"] * terms["rate"], abs=CENT)


def check_funding_is_exact(study, finance):
    """Without an allowance or a tax refund, what is raised in each construction year is spent in it."""
    if study["finance"]["construction_allowance"] is None and study["tax"]["losses"] != "refund":
        building, sheet = study["timeline"]["construction_years"], rows(finance["balance_sheet"])
        assert sheet["cash"][:building] == pytest.approx(0, abs=CENT)
        assert sheet["support"][:building] == pytest.approx(0, abs=CENT)


def check_sculpting(study, result, finance):
    for terms in study["finance"]["loans"]:
        if terms["repayment"] == "sculpted":
            loan, first = finance["loans"]["sculpted"], study["timeline"]["construction_years"] + terms["grace_years"]
            years = range(first, first + terms["repayment_years"])
            covers = [finance["cover"]["dscr"][t] for t in years if loan["interest"][t] + loan["principal"][t] > CENT]
            if "loan_capped" in [warning["code"] for warning in result["warnings"]]:
                assert all(cover > terms["target_dscr"] for cover in covers)
            else:
                assert covers == pytest.approx([terms["target_dscr"]] * len(covers), rel=1e-9)
