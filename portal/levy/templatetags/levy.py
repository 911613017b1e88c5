from django import template

from portal.levy import wording

register = template.Library()
register.filter(wording.about)
register.filter(wording.money)
register.filter(wording.rate)
register.filter(wording.signed)
register.filter(wording.signed_about)
register.filter(wording.year_name)
