"""`service`: writes what starts the server with the computer, as a systemd unit or a Windows task."""

import argparse
import getpass
import os
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from ledger.durable import written_whole
from vocledger import environment
from vocledger.commands import serve, start_django

_SETTINGS = ("VOCLEDGER_", "DATABASE_URL", "REDIS_URL", "PG")

_UNIT = """\
[Unit]
Description=VOC Ledger
Wants=network-online.target
After=network-online.target postgresql.service
RequiresMountsFor={folder}
StartLimitIntervalSec=0

[Service]
User={user}
ExecStart={command}
Restart=always
RestartSec=5
UMask=0077
AmbientCapabilities=CAP_NET_BIND_SERVICE
NoNewPrivileges=yes

[Install]
WantedBy=multi-user.target
"""

# Left to its defaults, Task Scheduler ends a task after 72 hours or on a UPS's battery, and runs it at a low priority.
# The trigger repeats so that a server that has stopped is started again; one that is running is left alone.
_TASK = """\
<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <RegistrationInfo><Description>VOC Ledger</Description></RegistrationInfo>
  <Triggers>
    <BootTrigger><Enabled>true</Enabled></BootTrigger>
    <TimeTrigger>
      <StartBoundary>2020-01-01T00:00:00</StartBoundary>
      <Repetition><Interval>PT1M</Interval></Repetition>
    </TimeTrigger>
  </Triggers>
  <Principals>
    <Principal id="Author"><UserId>{user}</UserId><LogonType>Password</LogonType></Principal>
  </Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <StartWhenAvailable>true</StartWhenAvailable>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <Priority>5</Priority>
  </Settings>
  <Actions Context="Author">
    <Exec><Command>{program}</Command><Arguments>{arguments}</Arguments></Exec>
  </Actions>
</Task>
"""


def add_to(commands: Any) -> None:
    parser = commands.add_parser("service", help="write the file that starts the server with this computer")
    serve.add_address_options(parser, https=True)
    default = "windows" if os.name == "nt" else "systemd"
    parser.add_argument("--kind", choices=("systemd", "windows"), default=default, help=f"default: {default}")
    parser.add_argument("--out", type=Path, metavar="FILE", help="default: in the data folder")
    parser.set_defaults(run=_service)


def _service(options: argparse.Namespace) -> int:
    start_django(migrate=False)  # so that a bad setting is refused now, and not at the next boot
    folder = environment.data_folder()
    kept = {
        name: value for name in sorted(os.environ) if name.startswith(_SETTINGS) and (value := environment.text(name))
    }
    kept.pop("VOCLEDGER_DATA", None)
    settings_file = folder / "service-settings.txt"
    if kept or not settings_file.exists():
        _write(settings_file, "".join(f"{name}={value}\n" for name, value in kept.items()), "utf-8")
    command = [
        sys.executable,
        "-P",
        "-m",
        "vocledger",
        "serve",
        "--data",
        str(folder),
        "--settings",
        str(settings_file),
    ]
    command += ["--host", serve.host_of(options), "--port", str(options.port)]
    command += ["--https", str(options.https)] if options.https else []
    steps = (_windows if options.kind == "windows" else _systemd)(command, folder, options.out)
    print(f"The service keeps its data in {folder}, and reads its settings from {settings_file}.", *steps, sep="\n")
    return 0


def _systemd(command: list[str], folder: Path, out: Path | None) -> list[str]:
    out = (out or folder / "vocledger.service").resolve()
    words = " ".join(_quoted(word).replace("$", "$$") for word in command)
    _write(out, _UNIT.format(user=getpass.getuser(), command=words, folder=_quoted(str(folder))), "utf-8")
    return [
        f"Wrote {out}. Stop any server that you started by hand, then run:",
        f"  sudo install -m 644 '{out}' /etc/systemd/system/vocledger.service",
        "  sudo systemctl daemon-reload && sudo systemctl enable --now vocledger",
        "Its log: journalctl -u vocledger",
    ]


def _windows(command: list[str], folder: Path, out: Path | None) -> list[str]:
    out, log = (out or folder / "vocledger-task.xml").resolve(), folder / "server.log"
    user = "\\".join(filter(None, (os.environ.get("USERDOMAIN"), getpass.getuser())))
    arguments = subprocess.list2cmdline([*command[1:], "--log", str(log)])
    _write(out, _TASK.format(user=escape(user), program=escape(command[0]), arguments=escape(arguments)), "utf-16")
    return [
        f"Wrote {out}. Stop any server that you started by hand. Then, in a terminal opened as administrator, run:",
        f'  schtasks /Create /TN "VOC Ledger" /XML "{out}" /RU "{user}" /RP * /F',
        f"It asks for that account's password, and starts the server within a minute. Its log: {log}",
    ]


def _quoted(word: str) -> str:
    return '"' + word.replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%") + '"'


def _write(path: Path, text: str, encoding: str) -> None:
    with written_whole(path) as out:
        out.write(text.encode(encoding))
