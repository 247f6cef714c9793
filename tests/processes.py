"""The product as a process of its own, the way that a laboratory runs it."""

import os
import re
import signal
import subprocess
import sys
import threading
import time
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

from tests.warm_start import WarmProcess
from volcal_site.locations import PROJECT_ROOT

VOLCAL = [sys.executable, "-m", "volcal_site"]
_ABOUT_THE_MACHINE = ("VOLCAL_PROGRAMS_DIR", "VOLCAL_POSTGRES_BIN", "VOLCAL_CONDA_FORGE")


def environment(data, **more):
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("VOLCAL_", "DJANGO_"))}
    kept |= {name: os.environ[name] for name in _ABOUT_THE_MACHINE if name in os.environ}
    return kept | {"VOLCAL_DATA_DIR": str(data), "VOLCAL_WORKERS": "1"} | more


def python(data, module, *arguments, **variables):
    """What `python -m` with these would give."""
    words = [str(argument) for argument in arguments]
    process = WarmProcess(module, words, environment(data, **variables), PROJECT_ROOT)
    with process.stdout, process.stderr, ThreadPoolExecutor(2) as pool:
        streams = [pool.submit(stream.read) for stream in (process.stdout, process.stderr)]
        try:
            process.wait(timeout=300)
        finally:
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
        printed = [stream.result() for stream in streams]
    return subprocess.CompletedProcess(words, process.returncode, *printed)


def volcal(data, *arguments, **variables):
    return python(data, "volcal_site", *arguments, **variables)


def soon(condition, seconds=60):
    """The first true result of `condition`."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"It did not happen in {seconds} s."
        time.sleep(0.05)
    return result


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
def serving(data, *arguments, program=None, cwd=PROJECT_ROOT, **variables):
    """`program`, such as VOLCAL, starts from nothing, as a user's does."""
    words = ["serve", "--port", "0", *map(str, arguments)]
    variables = environment(data, **variables)
    if program is None:
        process = WarmProcess("volcal_site", words, variables, cwd, one_stream=True)
    else:
        process = subprocess.Popen(
            [*program, *words],
            env=variables,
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
