from django.urls import reverse

from tests.portal.corrections.steps import as_shown, post_and_confirm


def url(record, page="change"):
    return reverse(f"admin:schemes_{record._meta.model_name}_{page}", args=[record.pk])


def submit(client, address, **typed):
    typed = as_shown(client, address) | {"reason": "Checked against the filing"} | typed
    return post_and_confirm(client, address, typed)
