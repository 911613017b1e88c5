"""The readings that no published source settles. Those about one term stand beside it, in its model."""

ASSIGNMENT = (
    "The rule that assigns scorecards 1 to 7 is read from the scorecards' titles, "
    "so a company near a size limit could have been assigned differently."
)
SPECIAL_CATEGORY_FIRST = "Special category status is taken to come ahead of a credit rating."
FULLER_ACCOUNTS = (
    "Of two sets for one period, consolidated accounts are taken to come ahead of a company's own, "
    "and then full accounts ahead of small, whatever their source."
)
EARLIER_ACCOUNTS = (
    "The accounts of three years before are taken to be those ending nearest to that date, "
    "and within 183 days of it."
)
FIRST_FULL_ACCOUNTS = (
    "A first full accounts year is taken to change the scorecard only while the latest accounts are small."
)
STANDARD_CHANGE = (
    "The amounts on an accounting standard change certificate are converted and annualised "
    "like the accounts that they restate."
)
