"""Run a module as `python -m` would, in a fork of a process that has the libraries loaded.

Importing them is most of what a short command costs. Nothing loaded here reads VolCal's settings.
"""

import atexit
import multiprocessing
import os
import runpy
import signal
import sys

_LIBRARIES = [
    "volcal_site",
    "tests.warm_typesetter",
    __name__,
    "apps.calculations.engine",
    "django.contrib.postgres.fields",
    "django.core.management.commands.migrate",
    "django.views.generic",
    "gunicorn.app.base",
    "pyhanko.sign.signers",
    "pyhanko.sign.validation",
    "pypdf",
    "scipy.special",
]
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(_LIBRARIES)


class WarmProcess:
    """As much of `subprocess.Popen` as the tests use. It leads a session of its own."""

    def __init__(self, module, arguments, environment, cwd, *, one_stream=False):
        out, its_out = _FORKS.Pipe(duplex=False)
        errors, its_errors = _FORKS.Pipe(duplex=False)
        streams = (its_out, its_out if one_stream else its_errors)
        self._process = _FORKS.Process(
            target=_run, args=(module, arguments, environment, cwd, streams)
        )
        self._process.start()
        self.pid = self._process.pid
        self.stdout, self.stderr = (os.fdopen(os.dup(end.fileno())) for end in (out, errors))
        for end in (out, its_out, errors, its_errors):
            end.close()

    @property
    def returncode(self):
        return self._process.exitcode

    def wait(self, timeout):
        self._process.join(timeout)
        assert self.returncode is not None, "The process did not end."


def _run(module, arguments, environment, cwd, streams):
    os.setsid()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for number, stream in enumerate(streams, 1):
        os.dup2(stream.fileno(), number)
    sys.stdout, sys.stderr = os.fdopen(1, "w"), os.fdopen(2, "w", buffering=1)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = [module, *arguments]
    try:
        runpy.run_module(module, run_name="__main__")
    finally:
        atexit._run_exitfuncs()  # multiprocessing would leave without them
