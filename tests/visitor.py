"""A person at a running server, without a browser."""

import html
import http.client
import json
import re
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

    def approve_job(self, job_id, password):
        """As the job's review page does. Yields each report's sheets once it is acknowledged."""
        page = self.get(f"/jobs/{job_id}/review/").content.decode()
        ticks = [html.unescape(text) for text in re.findall('name="report" value="(.*?)"', page)]
        form = [*(("report", tick) for tick in ticks), ("password", password)]
        permits = json.loads(self.post(f"/jobs/{job_id}/review/", form).content)["permits"]
        for tick, permit in zip(ticks, permits, strict=True):
            answer = json.loads(self.post(f"/jobs/{job_id}/approve/", {"permit": permit}).content)
            assert "number" in answer, answer
            yield [int(sheet) for sheet in json.loads(tick)["versions"]]

    def save(self, sheet_id, entries, version, path="/sheets/{}/save/"):
        body = json.dumps({"entries": entries, "version": version})
        return self.request("POST", path.format(sheet_id), body, Accept="application/json")
