from tests.records import workers

#: In thousands.
BALANCED = {
    "turnover": "14,000",
    "pre_tax_profit": "(5)",
    "employees": "90",
    "fixed_assets": "8,000",
    "current_assets": "6,000",
    "current_liabilities": "4,000",
    "long_term_liabilities": "1,000",
    "shareholders_funds": "9,000",
}


def filled_in(response):
    """What a browser would send back from this page."""
    fields = (field for field in response.context["form"] if field.name != "attachment")
    return {
        field.name: field.value()
        for field in fields
        if field.value() not in (None, False) or field.name == "units"
    }


def submit(client, url, typed):
    with workers():
        return client.post(url, typed)


def save(client, url, typed, **ticked):
    """Previews, and then saves."""
    return submit(client, url, filled_in(submit(client, url, typed)) | {"save": 1, **ticked})
