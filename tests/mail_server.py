"""A real SMTP server on loopback, which keeps what it receives."""

import socket
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import SMTP, AuthResult


class MailServer:
    def __init__(self):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"smtp://127.0.0.1:{self.port}"
        self.received = []
        #: Replies to give for particular recipients, or at the stages AUTH, MAIL, RCPT and DATA.
        self.refusals = {}
        #: What each attempt to sign in offered.
        self.sign_ins = []
        self._controller = None

    def start(self, **options):
        """`tls_context` offers STARTTLS, and `ssl_context` speaks TLS from the start."""
        self._controller = _Controller(
            self,
            hostname="127.0.0.1",
            port=self.port,
            server_hostname="localhost",
            authenticator=lambda *args: self._sign_in(args[-1].password.decode()),
            auth_exclude_mechanism=["LOGIN"],
            **options,
        )
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    def _sign_in(self, offered):
        self.sign_ins.append(offered)
        refusal = self.refusals.get("AUTH")
        return AuthResult(success=not refusal, handled=False, message=refusal)

    async def auth_XOAUTH2(self, server, arguments):  # noqa: N802
        return self._sign_in((await server.challenge_auth("")).decode())

    async def handle_MAIL(self, server, session, envelope, address, options):  # noqa: N802
        if "MAIL" in self.refusals:
            return self.refusals["MAIL"]
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if refusal := self.refusals.get(address) or self.refusals.get("RCPT"):
            return refusal
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if "DATA" in self.refusals:
            return self.refusals["DATA"]
        self.received.append(message_from_bytes(envelope.content, policy=policy.default))
        return f"250 2.0.0 Queued as <{len(self.received)}>"


class _Session(SMTP):
    line_length_limit = 12288  # RFC 4954's limit for AUTH, as a token is long.


class _Controller(Controller):
    def factory(self):
        return _Session(self.handler, **self.SMTP_kwargs)
