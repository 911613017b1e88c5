from django import template

register = template.Library()


@register.filter
def in_pounds(pence: int) -> str:
    """To the pound, unless that would hide a small amount."""
    size = abs(pence) / 100
    return f"£{size:,.2f}" if 0 < size < 10 else f"£{size:,.0f}"


@register.filter
def change_in_pounds(pence: int) -> str:
    return _sign(pence) + in_pounds(pence)


@register.filter
def signed(move: int) -> str:
    return f"{_sign(move)}{abs(move)}"


def _sign(value: int) -> str:
    return "\N{MINUS SIGN}" if value < 0 else "+" if value > 0 else ""
