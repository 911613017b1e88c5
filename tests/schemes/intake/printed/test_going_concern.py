import pytest

from schemes.intake.printed import going_concern_doubt
from tests.schemes.intake.printed.sketches import pages

ADOPTED = "The accounts are prepared on the going concern basis."


@pytest.mark.parametrize(
    "text",
    [
        "The loan falls due in May. This indicates a material uncertainty over going concern.",
        "The loan is not agreed, which indicates that a material uncertainty exists as to going concern.",
        "No loan yet and all the terms now on offer indicate a material uncertainty over going concern.",
        "No support is confirmed and therefore a material uncertainty exists over going concern.",
        "As there is no certainty of any new funding, there is a material uncertainty about going concern.",
        "Should the loan end it would fail, and this creates a material uncertainty about going concern.",
        "The directors acknowledge a material uncertainty over going concern.",
        "Notwithstanding this material uncertainty, the going concern basis is used.",
        "These conditions cast significant doubt on the company's ability to continue trading.",
        "The accounts have not been prepared on a going concern basis.",
        "The directors do not consider the going concern basis to be appropriate.",
        "The going concern basis is no longer appropriate.",
        "The company is not considered to be a going concern.",
    ],
)
def test_a_doubt_is_found_however_it_is_led_up_to(text):
    assert going_concern_doubt(pages(f"{ADOPTED} {text}")) is True


@pytest.mark.parametrize(
    "text",
    [
        "The board sees no material uncertainty about going concern.",
        "We have not found events that may cast significant doubt on it as a going concern.",
        "We have not found any events, which may cast significant doubt on it as a going concern.",
        "The board does not believe that, in the round, there is a material uncertainty over going concern.",
        "The board does not consider that the matters set out in the notes above indicate a material "
        "uncertainty over going concern.",
        f"{ADOPTED} If we conclude that a material uncertainty exists over going concern, we must say so.",
        f"{ADOPTED} If there is a material uncertainty about going concern, we must say so.",
        f"{ADOPTED} We must report where: the directors' use of the going concern basis is not appropriate.",
    ],
)
def test_a_denial_or_the_auditors_usual_words_are_no_doubt(text):
    assert going_concern_doubt(pages(text)) is False


@pytest.mark.parametrize(
    "text",
    [
        "The company makes castings.",
        f"There is a material uncertainty over the renewal of the loan. {ADOPTED}",
        f"{ADOPTED} If the loan is withdrawn there will be a material uncertainty over going concern.",
        "Directors must use the going concern basis unless it is inappropriate to do so.",
    ],
)
def test_silence_and_unclear_words_give_no_assurance(text):
    assert going_concern_doubt(pages(text)) is None
