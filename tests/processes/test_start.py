"""Each way to install and start the product."""

import json
import re
import shutil
import site
import sqlite3
import subprocess
import sys
import tomllib
import venv
from contextlib import closing

import pytest
import requests
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run
from tests.forms import form_on
from tests.installation import ROOT, Installation

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
HTTPS = "https://voc.plant.example"


@pytest.fixture
def installation(tmp_path):
    with Installation(tmp_path) as made:
        yield made


def signs_in(installation, username, password):
    session = requests.Session()
    page = session.get(f"{installation.url}/sign-in/")
    return "Sign out" in session.post(page.url, form_on(page) | {"username": username, "password": password}).text


def committed_copy(installation):
    if not shutil.which("git"):
        pytest.skip("git is not on PATH")
    source = installation.folder / "source"
    left_out = shutil.ignore_patterns(".*", "__pycache__", "tests", "benchmarks", "build", "dist")
    shutil.copytree(ROOT, source, ignore=left_out)
    author = ("-c", "user.name=test", "-c", "user.email=test@plant.example")
    for step in (("init",), ("add", "."), (*author, "commit", "-m", "Copy")):
        installation.run("git", "-C", source, *step)
    return source


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_command_works_from_any_folder(installation, way):
    """The new environment borrows this one's libraries, so that the test needs no network."""
    source, environment = committed_copy(installation), installation.folder / "environment"
    del installation.variables["PYTHONPATH"]
    venv.create(environment, symlinks=True)
    (libraries,) = environment.glob("lib/python*/site-packages")
    (libraries / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    if way == "wheel":
        installation.run(sys.executable, "-m", "build", "--wheel", "--no-isolation", source)
    wanted = next(source.glob("dist/*.whl")) if way == "wheel" else f"git+{source.as_uri()}"
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-compile")
    installation.run(environment / "bin/python", "-m", "pip", "install", *offline, wanted)
    shutil.rmtree(source)
    command = environment / "bin/vocledger"
    if way == "git":
        checked = installation.run(command, "check", ROOT / "tests/cases/boat-yard", "--format=csv", expect=1)
        assert "monomer-average" in checked.stdout
        return
    installation.start("web", [command, "serve", "--port", str(installation.port)])
    assert "Create the administrator" in requests.get(installation.printed("web", r"http\S+/first-visit/\S+")[0]).text
    assert installation.answers("/static/vocledger/site.css")


def schema_of(folder):
    queries = (
        'SELECT t.name, c.name, c.type, c."notnull" FROM sqlite_master t, pragma_table_info(t.name) c',
        'SELECT t.name, i."unique", i.partial, (SELECT group_concat(name) FROM pragma_index_info(i.name)) '
        "FROM sqlite_master t, pragma_index_list(t.name) i",
        'SELECT t.name, k."from", k."table" FROM sqlite_master t, pragma_foreign_key_list(t.name) k',
        "SELECT sql FROM sqlite_master WHERE type = 'trigger'",
        "SELECT app, name FROM django_migrations",
    )
    with closing(sqlite3.connect(folder / "vocledger.sqlite3")) as database:
        return [sorted(database.execute(query)) for query in queries]


def test_a_new_database_is_what_the_migrations_would_make(installation):
    migrated = installation.folder / "migrated"
    installation.run("vocledger", "prepare")
    installation.run(sys.executable, ROOT / "manage.py", "migrate", VOCLEDGER_DATA=str(migrated))
    assert all(schema_of(migrated))
    assert schema_of(installation.data) == schema_of(migrated)


def test_behind_an_https_proxy(installation):
    installation.variables["VOCLEDGER_URL"] = HTTPS
    installation.run(sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING")
    installation.serve()
    path = installation.printed("web", rf"{HTTPS}(/first-visit/\w+/)")[1]
    proxied = {"Host": "voc.plant.example", "X-Forwarded-Proto": "https"}
    page = requests.get(installation.url + path, headers=proxied, allow_redirects=False)
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    assert "Secure" in page.headers["Set-Cookie"]
    assert requests.get(installation.url + path, allow_redirects=False).headers["Location"] == HTTPS + path
    assert requests.get(f"{installation.url}/healthz", allow_redirects=False).text == "ok\n"
    assert (installation.data / "secret-key").stat().st_mode & 0o777 == 0o600

    account = {"username": "owner", "password1": "only for this test", "password2": "only for this test"}
    options = {"headers": proxied | {"Origin": HTTPS}, "cookies": page.cookies.get_dict(), "allow_redirects": False}
    assert requests.post(page.url, form_on(page) | account, **options).status_code == 302
    assert installation.run("vocledger", "recover", "Owner").stdout.startswith(f"{HTTPS}/password/set/")
    assert "--port" in installation.run("vocledger", "serve", "--port", str(installation.port), expect=2).stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [("VOCLEDGER_URL", "voc.plant.example"), ("DATABASE_URL", "mysql:"), ("VOCLEDGER_SMTP_PORT", "x")],
)
def test_a_bad_variable_is_named(installation, name, value):
    assert installation.run("vocledger", "prepare", expect=2, **{name: value}).stderr.startswith(f"{name} must")


def test_the_demo_keeps_apart_and_prints_a_sign_in_for_each_role(installation):
    installation.variables["DATABASE_URL"] = "would be refused if it were read"
    installation.serve("demo")
    sign_ins = dict(re.findall(r"^  (\w+) +(\S+)$", "".join(installation.output["web"]), re.MULTILINE))
    assert list(sign_ins) == ["manager", "operator", "regulator", "administrator"]
    assert all(signs_in(installation, *sign_in) for sign_in in sign_ins.items())
    assert "running already" in installation.run("vocledger", "demo", expect=2).stderr
    assert not installation.data.exists()

    installation.kill("web")
    installation.serve("demo")
    assert "Making" not in "".join(installation.output["web"])
    assert not signs_in(installation, "manager", sign_ins["manager"])

    installation.kill("web")
    (stamp,) = installation.folder.rglob("seeded.json")
    stamp.write_text(json.dumps({"America/Chicago": "2025-03-03"}))
    installation.start("web", ["vocledger", "demo", "--port", str(installation.port)])
    installation.printed("web", "Making the invented plants")
    assert not stamp.exists()


def test_run_py_installs_once_and_again_when_the_pins_change(tmp_path, monkeypatch):
    steps = []

    def pretend(command, **options):
        steps.append(command[-1] if "pip" in command else "venv")
        (tmp_path / ".venv").mkdir(exist_ok=True)
        return subprocess.CompletedProcess(command, 0)

    for name in ("constraints.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    for name, value in (("ROOT", tmp_path), ("ENVIRONMENT", tmp_path / ".venv"), ("PYTHON", sys.executable)):
        monkeypatch.setattr(run, name, value)
    monkeypatch.setattr(subprocess, "run", pretend)
    for extra in ("", "", "[test]", "", "[test]"):
        run.install(extra)
    (tmp_path / "constraints.txt").write_text("Django==5.2.1")
    run.install("")
    assert steps == ["venv", ".", ".[test]", "."]


def test_every_library_is_pinned_to_a_version_and_no_address():
    lines = [line for line in (ROOT / "constraints.txt").read_text().splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    pins = {canonicalize_name(name): pinned for name, pinned in (line.split("==") for line in lines)}
    extras = PROJECT["project"]["optional-dependencies"]
    for wanted in map(Requirement, [*PROJECT["project"]["dependencies"], *extras["test"], *extras["lint"]]):
        assert pins[canonicalize_name(wanted.name)] in wanted.specifier
