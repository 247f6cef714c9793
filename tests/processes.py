"""The product as a process of its own, the way that a laboratory runs it."""

import os
import re
import signal
import subprocess
import sys
import threading
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress

from volcal_site.locations import PROJECT_ROOT

VOLCAL = [sys.executable, "-m", "volcal_site"]
_ABOUT_THE_MACHINE = ("VOLCAL_PROGRAMS_DIR", "VOLCAL_POSTGRES_BIN", "VOLCAL_CONDA_FORGE")


def environment(data, **more):
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("VOLCAL_", "DJANGO_"))}
    kept |= {name: os.environ[name] for name in _ABOUT_THE_MACHINE if name in os.environ}
    return kept | {"VOLCAL_DATA_DIR": str(data), "VOLCAL_WORKERS": "1"} | more


def volcal(data, *arguments, **variables):
    return subprocess.run(
        [*VOLCAL, *map(str, arguments)],
        env=environment(data, **variables),
        cwd=PROJECT_ROOT,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )


class Server:
    def __init__(self, process):
        self.process, self.output = process, ""
        while "Ctrl-C" not in self.output:
            line = process.stdout.readline()
            assert line, f"The server ended:\n{self.output}"
            self.output += line
        # Left unread, the pipe would fill and stop the server.
        threading.Thread(target=self._read_on, daemon=True).start()
        self.url = re.search(r"ready at (\S+)/", self.output)[1]

    def _read_on(self):
        with self.process.stdout:
            for line in self.process.stdout:
                self.output += line

    def status(self, path):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(self.url + path, timeout=30) as response:
                return response.status
        except urllib.error.HTTPError as error:
            return error.code


@contextmanager
def serving(data, *arguments, program=VOLCAL, cwd=PROJECT_ROOT, **variables):
    process = subprocess.Popen(
        [*program, "serve", "--port", "0", *arguments],
        env=environment(data, **variables),
        cwd=cwd,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        yield Server(process)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGINT)  # as Ctrl-C does
        process.wait(timeout=60)
