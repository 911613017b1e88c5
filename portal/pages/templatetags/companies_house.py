from django import template

from schemes.companies_house.client import is_configured

register = template.Library()
register.simple_tag(is_configured, name="companies_house_is_connected")
