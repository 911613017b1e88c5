"""The tables: companies, their facts, schemes, scores, uploads and the audit trail."""

from schemes.models.audit import Change, ChangeSet
from schemes.models.drafts import Draft, PdfJob
from schemes.models.entities import (
    Accounts,
    Charge,
    Entity,
    HeadCount,
    OutsideScore,
    Ownership,
    Rating,
    StandardChange,
)
from schemes.models.events import Event
from schemes.models.levy import AssetBacked, Certification, Funding, MemberCount
from schemes.models.questions import OwnerQuestion, Question, RegisterOwners
from schemes.models.schemes import Employer, Guarantee, Scheme
from schemes.models.scores import MonthEnd, PendingRescore, Score, ScoringDay, Working
from schemes.models.uploads import Original, Upload
from schemes.models.valuations import Valuation

__all__ = [
    "Accounts",
    "AssetBacked",
    "Certification",
    "Change",
    "ChangeSet",
    "Charge",
    "Draft",
    "Employer",
    "Entity",
    "Event",
    "Funding",
    "Guarantee",
    "HeadCount",
    "MemberCount",
    "MonthEnd",
    "Original",
    "OutsideScore",
    "OwnerQuestion",
    "Ownership",
    "PdfJob",
    "PendingRescore",
    "Question",
    "Rating",
    "RegisterOwners",
    "Scheme",
    "Score",
    "ScoringDay",
    "StandardChange",
    "Upload",
    "Valuation",
    "Working",
]
