"""A person at a running server, without a browser."""

import http.client
import json
import ssl
from http.cookies import SimpleCookie
from urllib.parse import urlencode, urlsplit


class Visitor:
    def __init__(self, url, cookies=None, tls=None):
        self.address = urlsplit(url).netloc
        self.cookies = dict(cookies or {})
        self.url = url
        if tls:
            self.connection = http.client.HTTPSConnection(self.address, timeout=120, context=tls)
        else:
            self.connection = http.client.HTTPConnection(self.address, timeout=120)

    def request(self, method, path, body=None, **headers):
        headers["Cookie"] = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        headers["X-CSRFToken"] = self.cookies.get("volcal_csrf", "")
        headers.setdefault("Referer", f"{self.url}/")
        try:
            response = self._exchange(method, path, body, headers)
        except (
            http.client.RemoteDisconnected,
            BrokenPipeError,
            ConnectionResetError,
            ssl.SSLEOFError,
        ):
            # As a browser does, when the server has closed a connection that lay idle.
            self.connection.close()
            response = self._exchange(method, path, body, headers)
        for line in response.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: morsel.value for name, morsel in SimpleCookie(line).items()}
        return response

    def _exchange(self, method, path, body, headers):
        self.connection.request(method, path, body, headers)
        response = self.connection.getresponse()
        response.content = response.read()
        return response

    def get(self, path):
        return self.request("GET", path)

    def post(self, path, form, **headers):
        kind = {"Content-Type": "application/x-www-form-urlencoded"}
        return self.request("POST", path, urlencode(form), **kind, **headers)

    def sign_in(self, username, password):
        self.get("/sign-in/")
        assert self.post("/sign-in/", {"username": username, "password": password}).status == 302
        return self

    def save(self, sheet_id, entries, version):
        body = json.dumps({"entries": entries, "version": version})
        return self.request("POST", f"/sheets/{sheet_id}/save/", body, Accept="application/json")
