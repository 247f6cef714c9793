"""The `volcal` command."""

import ast
import gc
import importlib
import io
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path

from . import __version__
from .failure import StartupError
from .locations import PROJECT_ROOT, choose_demo


def main() -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    name, *arguments = sys.argv[1:] or ["--help"]
    if name == "--version":
        print(f"VolCal {__version__}")
        return 0
    if name in _own_commands():
        module = importlib.import_module(f"{__package__}.commands.{name}")
        return _plainly(lambda: module.run(arguments))
    if name in _app_commands():
        return _plainly(lambda: _run_in_laboratory(name, arguments))
    asked = name in ("-h", "--help", "help")
    print(_usage(), file=sys.stdout if asked else sys.stderr)
    return 0 if asked else 2


def manage(argv: list[str]) -> int:
    from django.core.management import execute_from_command_line

    from .database.laboratory import database

    def run() -> int:
        with database():
            execute_from_command_line(argv)
        return 0

    return _plainly(run)


def _own_commands() -> dict[str, Path]:
    return {path.stem: path for path in Path(__file__).parent.glob("commands/[!_]*.py")}


def _app_commands() -> dict[str, Path]:
    """The apps' management commands. `volcal` adds --demo to each, and opens the database."""
    return {path.stem: path for path in PROJECT_ROOT.glob("apps/*/management/commands/[!_]*.py")}


def _run_in_laboratory(name: str, arguments: list[str]) -> int:
    from django.core.management import execute_from_command_line, get_commands, load_command_class

    from .database.laboratory import open_laboratory

    choose_demo("--demo" in arguments)
    argv = ["volcal", name, *(argument for argument in arguments if argument != "--demo")]
    if {"-h", "--help"} & set(arguments):
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "volcal_site.settings")
        execute_from_command_line(argv)
        return 0
    with open_laboratory():
        command = load_command_class(get_commands()[name], name)
        if command.requires_system_checks:  # they load every view, which few commands need
            argv.insert(2, "--skip-checks")
        command.run_from_argv(argv)
    return 0


def _plainly(command: Callable[[], int]) -> int:
    # As an exception, a request to end lets the database stop in order.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return command()
    except StartupError as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    finally:
        gc.freeze()  # or Python searches all its modules for garbage, just to end


def _usage() -> str:
    lines = ["usage: volcal COMMAND [--help]", ""]
    for name, path in sorted((_own_commands() | _app_commands()).items()):
        summary = (ast.get_docstring(ast.parse(path.read_bytes())) or "").partition("\n")[0]
        summary = summary.rpartition("`: ")[2]
        lines.append(f"  {name:<11} {summary[:1].upper()}{summary[1:]}")
    return "\n".join(
        [*lines, "", "A command that opens the laboratory takes --demo, for the sample one."]
    )
