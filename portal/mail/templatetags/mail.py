from django import template

from portal.mail import holds, outbox

register = template.Library()
register.simple_tag(outbox.has_server, name="has_mail_server")
register.simple_tag(holds.current, name="mail_hold")
