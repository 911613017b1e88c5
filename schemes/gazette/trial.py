"""A few harmless calls that show whether The Gazette answers as the client expects."""

from collections.abc import Iterator

from schemes.gazette.client import Gazette, GazetteError

_PETITIONS = "2450"


def differences() -> Iterator[str]:
    """Takes the latest petition, and sees whether a search for its company would have found it."""
    with Gazette() as gazette:
        try:
            notices, _ = gazette.feed({"noticetype": _PETITIONS, "results-page-size": 2})
            if not notices or any(each.code != _PETITIONS for each in notices):
                yield "A search for winding-up petitions gave none, or gave other notices."
                return
            for notice in notices:
                if number := next(iter(gazette.subjects(notice)), None):
                    if notice not in gazette.mentioning(number):
                        yield f"A search for {number} did not find notice {notice.id}, which is about it."
                    return
            yield "The latest petitions give no number at result.primaryTopic.isAbout.company.companyNumber."
        except GazetteError as error:
            yield str(error)
