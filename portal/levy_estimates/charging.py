"""Whether a levy is being charged, and so whether there can be an invoice to appeal against."""

from collections.abc import Iterable

from portal.levy_estimates.estimates import outlook_year, usable_years
from schemes.models import Scheme


def may_be_invoiced(schemes: Iterable[Scheme]) -> bool:
    """Yes unless this year's levy is known to be zero and none of the schemes has entered an invoice."""
    this_year = outlook_year().starts - 1
    if not any(each.is_zero and each.starts == this_year for each in usable_years()):
        return True
    return Scheme.objects.filter(pk__in=[each.pk for each in schemes], invoices__isnull=False).exists()
