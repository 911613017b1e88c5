from django import template

from portal.mail import outbox

register = template.Library()
register.simple_tag(outbox.has_server, name="has_mail_server")
