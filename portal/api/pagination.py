from urllib.parse import urlsplit

from rest_framework.pagination import PageNumberPagination

from portal.mail.outbox import absolute


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500

    def get_next_link(self) -> str | None:
        return _public(super().get_next_link())

    def get_previous_link(self) -> str | None:
        return _public(super().get_previous_link())


def _public(link: str | None) -> str | None:
    """Behind a proxy the request's own address is plain HTTP, to which a client must not send its token."""
    return link and absolute(urlsplit(link)._replace(scheme="", netloc="").geturl())
