import fcntl
import os
import re
import signal
import socket

from tests.processes import VOLCAL, serving, soon, volcal
from tests.visitor import Visitor


def postgres_id(data):
    return int((data / "laboratory/postgres/postmaster.pid").read_text().split()[0])


def test_first_start_second_start_and_ctrl_c(tmp_path):
    closed = tmp_path / "closed, with a long name" / ("x" * 80)
    closed.mkdir(mode=0o700, parents=True)
    data = closed / "data"
    modes = [folder.stat().st_mode for folder in data.parents]
    with serving(data, program=VOLCAL) as server:
        link = re.search(r"/setup/\S+", server.output)[0]
        assert server.url.startswith("http://127.0.0.1:")
        paths = ("/healthz", link, "/static/css/site.css")
        assert [server.status(path) for path in paths] == [200] * 3
        second = volcal(data, "serve", "--port", "0")
        assert (second.returncode, "already serving" in second.stderr) == (1, True)
    assert server.process.returncode == 0
    assert not (data / "laboratory/postgres/postmaster.pid").exists()
    assert [folder.stat().st_mode for folder in data.parents] == modes

    with serving(data) as server:
        assert link in server.output
        assert "Preparing" not in server.output
        visitor = Visitor(server.url)
        for ending in (signal.SIGINT, signal.SIGKILL):
            with (data / "laboratory/start.lock").open() as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)  # keeps it down until the pages have been seen
                os.kill(postgres_id(data), ending)
                soon(lambda: server.status("/healthz") == 503)
                soon(lambda: b"database does not answer" in visitor.get(link).content)
                assert visitor.get("/api/v1/reports").status == 503
                assert server.status("/static/css/site.css") == 200
            soon(lambda: server.status("/healthz") == server.status(link) == 200)
    assert not (data / "laboratory/postgres/postmaster.pid").exists()


def test_a_busy_port_gets_a_plain_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = volcal(tmp_path, "serve", "--port", taken.getsockname()[1])
    assert done.returncode == 1
    assert done.stderr.startswith("Cannot listen on 127.0.0.1")


def test_an_unreachable_database_gets_a_plain_message(tmp_path):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        url = f"postgres://lab:secret@127.0.0.1:{unused.getsockname()[1]}/lab"
        done = volcal(tmp_path, "serve", "--port", "0", DATABASE_URL=url)
    assert done.returncode == 1
    assert done.stderr.startswith("Cannot reach the database")
    assert "secret" not in done.stderr
