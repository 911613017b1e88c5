"""What a user can raise about a company, under the names that its address uses."""

from portal.cases.forms import Topic
from portal.cases.topics import appeals, claims, corrections

TOPICS: dict[str, type[Topic]] = {
    "question": claims.Question,
    "figure": corrections.WrongFigure,
    "scorecard": corrections.WrongScorecard,
    "parent": corrections.WrongParent,
    "charge": corrections.WrongCharge,
    "other": corrections.SomethingElse,
    "accounts": claims.AccountsDocument,
    "not-for-profit": claims.NotForProfit,
    "head-count": claims.HeadCount,
    "standard-change": claims.StandardChange,
    "group-rating": claims.GroupRatingTest,
    "full-accounts": claims.FirstFullAccounts,
    "appeal": appeals.AppealForm,
}
