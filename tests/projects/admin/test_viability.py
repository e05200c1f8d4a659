from projects.services import current_document


def test_a_clerk_enters_an_offer_and_an_economic_factor(save, project):
    typed = {
        "viability-grant-max_share": "40",
        "economic-social_discount_rate": "6",
        "capital_costs-0-economic_factor": "90",
    }
    typed |= {"viability": "on", "viability-grant": "on"}
    assert save(project, typed).status_code == 302
    document = current_document(project)
    assert document["viability"] == {"grant": {"max_share": 0.4}}
    assert document["economic"]["social_discount_rate"] == 0.06
    assert document["capital_costs"][0]["economic_factor"] == 0.9
