from scoring.wording import day
from tests.portal.board_paper.steps import pages
from tests.records import days_ago

PAPER = "/api/v1/schemes/ALPHA/report.pdf"


def test_the_paper_covers_the_period_that_is_asked_for(api):
    period = {"start": days_ago(40), "end": days_ago(10)}
    response = api("trustee").get(PAPER, period, headers={"Accept": "application/pdf"})

    assert response["Content-Type"] == "application/pdf"
    assert f"{day(days_ago(40))} to {day(days_ago(10))}" in pages(response.content)[0]


def test_a_bad_period_is_explained_and_an_outsider_is_told_nothing(api):
    backwards = {"start": "2020-05-01", "end": "2020-04-01"}
    response = api("trustee").get(PAPER, backwards)

    assert response.status_code == 400
    assert response.json()["invalid"] == {"start": ["The period cannot start after it ends."]}
    assert api("outsider").get(PAPER, backwards).status_code == 404
