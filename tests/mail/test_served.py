import re
import urllib.parse
import urllib.request

from tests.processes import serving


def test_a_served_laboratory_sends_mail_by_itself(tmp_path, mail_server):
    browser = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
    )

    def read(url, data=None):
        with browser.open(url, data, timeout=60) as response:
            return response.read().decode()

    def fill_in(url, typed):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', read(url))[1]
        return read(url, urllib.parse.urlencode(typed | {"csrfmiddlewaretoken": token}).encode())

    password = "a prover of forty-two gallons"
    first = {"name": "First", "username": "first", "email": "first@laboratory.example"}
    first |= {"password1": password, "password2": password}
    first |= {"laboratory-name": "Łódź", "laboratory-time_zone": "UTC"}
    with serving(tmp_path, VOLCAL_SMTP_URL=f"smtp://127.0.0.1:{mail_server.port}") as server:
        fill_in(re.search(r"\S+/setup/\S+", server.output)[0], first)
        mail_server.may_answer.clear()
        assert "on its way" in fill_in(f"{server.url}/forgot-password/", {"login": "first"})
        assert mail_server.reading.wait(60)
        mail_server.may_answer.set()
        link = mail_server.next_message().get_content().split()[-1]
        assert link.startswith(f"{server.url}/password/")
        assert "Set the password" in read(link)
