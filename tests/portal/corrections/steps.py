import re

from django.core.management import call_command

from tests.records import workers
from tests.shared_cases import CASES


def as_shown(client, address):
    """What a browser would send back if nothing were typed."""
    form = client.get(address).context["form"]
    values = {field.name: field.value() for field in form if not field.field.disabled}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def confirmation(page):
    """What its button of confirmation would send, if it has one."""
    found = re.search(r'name="confirmed" value="(\w+)"', page.text)
    return {"confirmed": found[1]} if found else {}


def post_and_confirm(client, address, typed, **options):
    """Confirms the preview, if there is one."""
    page = client.post(address, typed, **options)
    return client.post(address, typed | agreed, **options) if (agreed := confirmation(page)) else page


def load_shared(pattern):
    with workers():
        call_command("load", *sorted(CASES.glob(f"misleading/{pattern}")))
