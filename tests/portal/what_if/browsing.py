"""Fills in the what-if page as a browser would: every box is sent back with what it held."""


def url(reference="MILL"):
    return f"/entities/{reference}/what-if/"


def boxes(response):
    forms = [form for sheet, _ in response.context["sheets"] for form in (sheet.form, *sheet.events)]
    return {field.html_name: field.value() or "" for form in forms for field in form}


def send(client, typed, *, on=None, reference="MILL", live=False):
    page = on or client.get(url(reference))
    return client.post(url(reference), boxes(page) | typed, headers={"HX-Request": "true"} if live else {})


def after(response):
    return response.context["result"].after.score
