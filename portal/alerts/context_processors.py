from collections.abc import Callable

from django.http import HttpRequest

from portal.alerts.visibility import alerts_for


def unread_alerts(request: HttpRequest) -> dict[str, Callable[[], int]]:
    def count() -> int:
        return alerts_for(request.user).filter(read_at=None).count() if request.user.is_authenticated else 0

    return {"unread_alerts": count}
