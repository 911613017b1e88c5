"""A certificate for loopback, and a stand-in for Microsoft Entra's token service."""

import json
import ssl
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from ipaddress import ip_address
from urllib.parse import parse_qsl

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

CLIENT, SECRET = "a-client-id", "a~made.up-client_secret"


def certify(path):
    """Writes a self-signed certificate with its key, and returns a server's context."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=Stand-in")
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(30))
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path.write_bytes(certificate.public_bytes(pem) + secret)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path)
    return context


class Entra(HTTPServer):
    def __init__(self, context):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.socket = context.wrap_socket(self.socket, server_side=True)
        self.tenant = f"https://127.0.0.1:{self.server_port}/a-tenant"
        self.requests, self.tokens = [], []
        #: A status and body to answer with, in place of a token.
        self.refusal = None
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.path != "/a-tenant/v2.0/.well-known/openid-configuration":
            return self._answer(
                400, {"error": "invalid_tenant", "error_description": "AADSTS90002: Not found"}
            )
        base = f"{self.server.tenant}/oauth2/v2.0"
        return self._answer(
            200, {"authorization_endpoint": f"{base}/authorize", "token_endpoint": f"{base}/token"}
        )

    def do_POST(self):
        entra = self.server
        entra.requests.append(dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode())))
        if entra.refusal:
            return self._answer(*entra.refusal)
        entra.tokens.append(f"token{len(entra.tokens)}.{'x' * 1500}")
        return self._answer(
            200, {"token_type": "Bearer", "expires_in": 3599, "access_token": entra.tokens[-1]}
        )

    def _answer(self, status, body):
        self.send_response(status)
        self.end_headers()
        self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

    def log_message(self, *args):
        pass
