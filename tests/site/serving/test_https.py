import ssl

import psutil
import pytest
from cryptography.hazmat.primitives import serialization

from tests.certificates import loopback_certificate
from tests.processes import serving, soon
from tests.visitor import Visitor
from volcal_site.commands import serve
from volcal_site.failure import StartupError

from ..small_laboratory import PASSWORD, query


def test_it_serves_https_itself_and_hands_long_work_over_faithfully(tmp_path, copy_of):
    data = copy_of("small", tmp_path / "data")
    certificate = loopback_certificate(tmp_path / "lab.pem")
    with serving(data, "--certificate", certificate) as server:
        assert server.url.startswith("https://127.0.0.1:")
        visitor = Visitor(server.url, tls=ssl.create_default_context(cafile=certificate))
        assert "Secure" in visitor.get("/sign-in/").headers["Set-Cookie"]
        # No proxy stands in front, so what a client says of its own address counts for nothing.
        wrong = {"username": "technician", "password": "wrong"}
        assert visitor.post("/sign-in/", wrong, **{"X-Forwarded-For": "192.0.2.7"}).status == 200
        assert query(data, "SELECT host(ip_address) FROM axes_accessattempt") == [("127.0.0.1",)]
        # Django asks where a post came from only if it knows that it came by HTTPS.
        assert visitor.post("/sign-in/", wrong, Referer="").status == 403
        visitor.sign_in("administrator", PASSWORD)
        status = visitor.get("/status/").content.decode()
        assert "HTTPS certificate" in status
        assert server.url in status
        assert visitor.get("/sheets/2/print.pdf").content.startswith(b"%PDF")

        leader = psutil.Process(server.process.pid)

        def long_workers():
            return [worker for worker in leader.children() if worker.nice() > leader.nice()]

        [long_worker] = long_workers()
        assert long_worker.cpu_times().user > 0.1
        ports = {s.laddr.port for s in long_worker.net_connections() if s.status == "LISTEN"}
        [own_port] = ports - {int(server.url.rpartition(":")[2])}
        assert Visitor(f"http://127.0.0.1:{own_port}").get("/sign-in/").status == 403
        long_worker.kill()
        soon(lambda: set(long_workers()) - {long_worker})
        assert visitor.get("/people/?export=csv").status == 200


def test_a_certificate_that_cannot_be_used_is_refused(tmp_path, monkeypatch):
    own, other = (loopback_certificate(tmp_path / name) for name in ("own.pem", "other.pem"))
    key = serialization.load_pem_private_key(own.read_bytes(), None)
    (locked := tmp_path / "locked.pem").write_bytes(
        key.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.BestAvailableEncryption(b"secret"),
        )
    )
    monkeypatch.setenv("VOLCAL_URL", "https://lab.example")
    for options, cause in (
        (["--key", own], "goes with"),
        (["--certificate", own, "--key", other], "its own private key"),
        (["--certificate", own, "--key", locked], "passphrase"),
        (["--certificate", own, "--key", tmp_path / "absent"], "Cannot read .*absent"),
    ):
        with pytest.raises(StartupError, match=cause):
            serve.run(list(map(str, options)))
    monkeypatch.setenv("VOLCAL_URL", "http://lab.example")
    with pytest.raises(StartupError, match="https://"):
        serve.run(["--certificate", str(own)])
