from django.urls import reverse


def url(record, page="change"):
    return reverse(f"admin:schemes_{record._meta.model_name}_{page}", args=[record.pk])


def as_shown(client, address):
    """What a browser would send back if nothing were typed."""
    form = client.get(address).context["form"]
    values = {field.name: field.value() for field in form if not field.field.disabled}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def submit(client, address, **typed):
    return client.post(address, as_shown(client, address) | {"reason": "Checked against the filing"} | typed)
