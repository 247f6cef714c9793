"""`volcal service`: print a systemd unit that keeps this installation running."""

import argparse
import os
import pwd
import sys
from pathlib import Path

from ..locations import PROJECT_ROOT, data_root
from .serve import add_options

_WITH_PASSWORDS = (
    "DATABASE_URL",
    "VOLCAL_DIRECT_DATABASE_URL",
    "VOLCAL_SMTP_URL",
    "VOLCAL_SECRET_KEY",
)
_PATHS = ("VOLCAL_BACKUP_DIR", "VOLCAL_PROGRAMS_DIR", "VOLCAL_POSTGRES_BIN", "SSL_CERT_FILE")


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="volcal service",
        description="Print a systemd unit with these options of `serve` and the current settings.",
    )
    parser.add_argument("--user", action="store_true", help="a unit that needs no root")
    add_options(parser)
    options = parser.parse_args(arguments)
    secrets = data_root() / "service.env"
    print(_unit(options, secrets))
    if hidden := [name for name in _WITH_PASSWORDS if os.environ.get(name)]:
        print(
            f"Every user can read a unit, so it leaves out {', '.join(hidden)}. Write each as "
            f"NAME=value into {secrets}, readable by you alone. The service needs that file.",
            file=sys.stderr,
        )
    return 0


def _unit(options: argparse.Namespace, secrets: Path) -> str:
    command = [sys.executable, "-m", "volcal_site", "serve"]
    command += ["--host", options.host, "--port", str(options.port)]
    if options.demo:
        command.append("--demo")
    for name in ("certificate", "key"):
        if file := getattr(options, name):
            command += [f"--{name}", str(file.absolute())]
    # Without its passwords, VolCal would open an empty embedded database, so the file is a must.
    is_optional = not any(map(os.environ.get, _WITH_PASSWORDS))
    needs_a_low_port = 0 < options.port < 1024 and not options.user
    lines = [
        *_how_to_install(options.user),
        "[Unit]",
        "Description=VolCal",
        *([] if options.user else ["Wants=network-online.target", "After=network-online.target"]),
        "StartLimitIntervalSec=0",
        "",
        "[Service]",
        *([] if options.user else [f"User={pwd.getpwuid(os.geteuid()).pw_name}"]),
        *(["AmbientCapabilities=CAP_NET_BIND_SERVICE"] if needs_a_low_port else []),
        f"WorkingDirectory={_literal(str(PROJECT_ROOT))}",
        *(f"Environment={_quoted(f'{name}={text}')}" for name, text in _settings().items()),
        f"EnvironmentFile={'-' if is_optional else ''}{_literal(str(secrets))}",
        f"ExecStart={' '.join(_quoted(word).replace('$', '$$') for word in command)}",
        "Restart=always",
        "RestartSec=5",
        "# VolCal alone is asked to stop, and it then stops Postgres in order.",
        "KillMode=mixed",
        "OOMPolicy=continue",
        "TimeoutStopSec=120",
        "",
        "[Install]",
        f"WantedBy={'default' if options.user else 'multi-user'}.target",
    ]
    return "\n".join(lines)


def _how_to_install(for_a_user: bool) -> list[str]:
    if for_a_user:
        return [
            "# Save this as ~/.config/systemd/user/volcal.service, and run:",
            "#   systemctl --user enable --now volcal && loginctl enable-linger",
        ]
    return [
        "# Save this as /etc/systemd/system/volcal.service, and run as root:",
        "#   systemctl enable --now volcal",
    ]


def _settings() -> dict[str, str]:
    kept = {
        name: str(Path(text).expanduser().absolute()) if name in _PATHS else text
        for name, text in sorted(os.environ.items())
        if text and name not in _WITH_PASSWORDS and (name.startswith("VOLCAL_") or name in _PATHS)
    }
    return kept | {"VOLCAL_DATA_DIR": str(data_root())}


def _literal(text: str) -> str:
    return text.replace("%", "%%")


def _quoted(text: str) -> str:
    escaped = _literal(text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'"{escaped}"' if set(escaped) & set(" \t'\\;") else escaped
