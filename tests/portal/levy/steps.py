from django.urls import reverse

NOW, PAST = "2027-28", "2021-22"


def front(client, **query):
    return client.get(reverse("levy", args=["ALPHA"]), query)


def page(client, year=f"now-{PAST}", **query):
    """An estimate."""
    return front(client, year=year, **query)


def url(name, *args):
    return reverse(f"levy_{name}", args=["ALPHA", *args])


def opened(client, address):
    """Opens a form, and returns a function that sends it with some fields changed."""
    form = client.get(address).context["form"]
    shown = {
        each.name: each.value() for each in form if each.value() is not None and each.value() is not False
    }
    return lambda **typed: client.post(address, shown | typed)
