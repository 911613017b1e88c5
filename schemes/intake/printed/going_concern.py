"""Whether accounts state a doubt about going concern. Words that are not understood give no assurance."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from schemes.intake.printed.page import Page, texts_of

SUBJECT = re.compile(r"going concern|ability (?:of (?:\w+ ){1,5})?to continue")
UNCERTAINTY = re.compile(r"material uncertaint|(?:significant|substantial) doubt")
DENIED = re.compile(r"\b(?:no|not|nor|neither|without|never|nothing|absence)\b(?! with)|n't\b")
DENIED_AFTER = re.compile(r"\b(?:no longer|(?:does|do|did) not exist|not been identified)")
SUPPOSED = re.compile(r"\b(?:if|whether|where|unless|should|any)\b")
#: Every audit report since 2016 says what the auditor would do if there were one.
DUTY = re.compile(r"\bwhether\b|\bif we conclude\b")
AFFIRMED = re.compile(
    r"\b(?:indicat|represent|constitut|creat|giv(?:e|es|ing) rise|there (?:is|are|remains?|exists?)|exist"
    r"|rais|cast|acknowledg|recognis|(?:have|has) identified)|\b(?:this|these) $"
)
#: Where a statement of its own begins, which a "no" or an "if" before it does not reach.
NEW_CLAUSE = re.compile(
    r"\b(?:but|however)\b|(?:\band|\bso|(?<!there is not),) "
    r"(?:(?:therefore|accordingly|consequently|as a result|as such|thus),? )?"
    r"(?=there (?:is|are|remains?|exists?)\b|these |this |which (?:indicate|mean|give|create|represent)s|a $"
    r"|the (?:directors|trustees|members|board) (?:ha[sv]|acknowledg|recognis|consider|believ|conclud))"
)
#: A denial of a belief reaches all that is believed.
DISBELIEF = re.compile(r"\bnot (?:consider|believe|think|expect|aware|indicate)")
#: What is denied is next to a verb such as this, or else it is one of the conditions that are pointed to.
POINTER = re.compile(r".*(?=.{25}\b(?:indicates?|these conditions|this)\b)")
ABANDONED = re.compile(
    r"(?:have|has|are|is) (?:therefore )?(?:not (?:been )?prepared (?:[a-z]+ ){0,4}on (?:a|the) going concern"
    r"|(?:been )?prepared (?:[a-z]+ ){0,4}on a (?:basis other than|break.?up basis|non.going concern))"
    r"|\b(?:is|are) (?:not|no longer) (?:considered |regarded )?(?:to be |as )?a going concern"
    r"|going concern basis (?:of \w+ )?(?:is|was) "
    r"(?:(?:not|no longer) (?:considered )?(?:to be )?|in)appropriate"
    r"|not (?:consider|believe) (?:that )?the going concern basis (?:of \w+ )?(?:to be |is )?appropriate"
    r"|(?:not|no longer) appropriate to (?:[a-z]+ ){1,7}going concern basis"
)
#: As in the auditor's "we have nothing to report ... where: the going concern basis is not appropriate".
AUDITORS_LIST = re.compile(r"nothing to report|report to you where|directors\W{0,2} ?use of the")
ADOPTED = re.compile(r"going concern basis|(?:is|as|be) a going concern")
#: What directors and auditors are responsible for is printed in all accounts, sound or not.
STANDARD_WORDS = re.compile(r"\bunless\b|responsible for|may cause|as applicable")
#: The heading of a section that an auditor adds only where there is a doubt.
HEADING = re.compile(r"material uncertainty (?:related|relating|in relation) to going concern")
EMPHASIS = re.compile(rf"emphasis of matter ?[-\u2013\u2014:] ?going concern|{HEADING.pattern} we draw")


class _Says(Enum):
    DOUBT = auto()
    UNCLEAR = auto()
    NO_DOUBT = auto()


def going_concern_doubt(pages: Sequence[Page]) -> bool | None:
    """None where the accounts do not speak of it, or do so in words that may state a doubt."""
    said = set()
    for text in texts_of(pages):
        sentences = re.split(r"(?<=[.;•]) ", text.lower())
        for index, sentence in enumerate(sentences):
            if _is_abandoned(sentence) or EMPHASIS.search(sentence):
                return True
            if SUBJECT.search(sentence):
                said.add(_about_going_concern(sentence))
            elif _about_uncertainty(sentence) is _Says.DOUBT:
                near = sentences[max(index - 2, 0) : index + 3]
                said.add(_Says.UNCLEAR if any(map(SUBJECT.search, near)) else None)
    if _Says.DOUBT in said:
        return True
    return False if _Says.NO_DOUBT in said and _Says.UNCLEAR not in said else None


def _is_abandoned(sentence: str) -> bool:
    leads = (sentence[max(each.start() - 200, 0) : each.start()] for each in ABANDONED.finditer(sentence))
    return any(not (SUPPOSED.search(lead) or AUDITORS_LIST.search(lead)) for lead in leads)


def _about_going_concern(sentence: str) -> _Says | None:
    if UNCERTAINTY.search(sentence):
        return _about_uncertainty(sentence)
    return _Says.NO_DOUBT if ADOPTED.search(sentence) and not STANDARD_WORDS.search(sentence) else None


def _about_uncertainty(sentence: str) -> _Says | None:
    heading = HEADING.match(sentence)
    match = UNCERTAINTY.search(sentence, heading.end() if heading else 0)
    if match is None:
        return _Says.UNCLEAR if heading else None
    before, after = sentence[max(match.start() - 250, 0) : match.start()], sentence[match.end() :][:250]
    if DUTY.search(before) or (SUPPOSED.search(before) and re.search(r"\bwe must\b", after)):
        return None
    clause = before if re.search(r"\bnot [a-z ]{0,40}that,", before) else NEW_CLAUSE.split(before)[-1]
    if DISBELIEF.search(clause) or DENIED.search(POINTER.sub("", clause, 1)) or DENIED_AFTER.search(after):
        return _Says.NO_DOUBT
    if SUPPOSED.search(clause):
        return None if clause.endswith(("any ", "any identified ")) else _Says.UNCLEAR
    is_affirmed = AFFIRMED.search(clause[-60:]) or re.match(r"(?:y|ies) (?:\w+ )?exists?", after)
    return _Says.DOUBT if is_affirmed else _Says.UNCLEAR
