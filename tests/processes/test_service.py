"""`vocledger service`, HTTPS with the product's own certificate, and PostgreSQL without rights."""

import re
import shlex
import shutil
import uuid
from xml.etree import ElementTree

import psycopg
import pytest
import requests

from tests.forms import form_on
from tests.installation import Installation, free_port
from tests.installations import postgres_database


@pytest.fixture
def installation(tmp_path):
    with Installation(tmp_path, VOCLEDGER_DATA=str(tmp_path / "plant 100% data")) as made:
        made.data = tmp_path / "plant 100% data"
        yield made


def test_the_units_command_serves_https_from_the_fixed_folder_whoever_runs_it(installation, tmp_path):
    secure = free_port()
    address = ("--host", "127.0.0.1", "--port", str(installation.port), "--https", str(secure))
    installation.run("vocledger", "service", "--kind", "systemd", *address, VOCLEDGER_HOSTS="voc.plant.example")
    unit = installation.data / "vocledger.service"
    if shutil.which("systemd-analyze"):
        assert unit.name not in installation.run("systemd-analyze", "verify", unit).stderr
    command = shlex.split(re.search(r"^ExecStart=(.*)", unit.read_text(), re.MULTILINE)[1].replace("%%", "%"))
    del installation.variables["VOCLEDGER_DATA"]
    installation.start("web", command)
    installation.printed("web", "stops it")
    assert (installation.data / "vocledger.sqlite3").exists()
    assert requests.get(f"{installation.url}/healthz", headers={"Host": "voc.plant.example"}).ok

    link = installation.printed("web", rf"https://127.0.0.1:{secure}/first-visit/\w+/")[0]
    with pytest.raises(requests.exceptions.SSLError):
        requests.get(link)
    trust = installation.printed("web", r"http://\S+/trust/")[0]
    assert installation.printed("web", r"fingerprint: (.+)")[1] in requests.get(trust).text
    certificate = requests.get(f"{trust}?certificate").text
    assert "PRIVATE" not in certificate
    (trusted := tmp_path / "plant.crt").write_text(certificate)
    phone = requests.Session()
    phone.verify, phone.trust_env, phone.headers["Referer"] = str(trusted), False, link
    account = {"username": "owner", "password1": "only for this test", "password2": "only for this test"}
    assert "Sign out" in phone.post(link, form_on(phone.get(link)) | account).text
    claimed = requests.get(
        f"{installation.url}/sign-in/", headers={"X-Forwarded-Proto": "https"}, allow_redirects=False
    )
    assert claimed.headers["Location"] == f"https://127.0.0.1:{secure}/sign-in/"


def test_the_windows_task_has_no_time_limit_and_names_the_data_folder(installation):
    installation.run("vocledger", "service", "--kind", "windows", VOCLEDGER_SMTP_PASSWORD="only for this test")
    task = ElementTree.parse(installation.data / "vocledger-task.xml")
    assert task.findtext(".//{*}ExecutionTimeLimit") == "PT0S"
    arguments = shlex.split(task.findtext(".//{*}Arguments"))
    assert arguments[arguments.index("--data") + 1] == str(installation.data)
    settings = installation.data / "service-settings.txt"
    assert "VOCLEDGER_SMTP_PASSWORD=only for this test" in settings.read_text()
    assert settings.stat().st_mode & 0o777 == 0o600


def test_postgresql_without_rights_on_the_schema_says_what_to_grant(installation):
    role = f"test_vocledger_{uuid.uuid4().hex}"
    with postgres_database() as url, psycopg.connect(url, autocommit=True) as owner:
        owner.execute(f"CREATE ROLE {role}; REVOKE CREATE ON SCHEMA public FROM PUBLIC")
        try:
            said = installation.run(
                "vocledger", "prepare", expect=2, DATABASE_URL=url, PGOPTIONS=f"-c role={role}"
            ).stderr
        finally:
            owner.execute(f"DROP ROLE {role}")
    assert "GRANT ALL ON SCHEMA public" in said
    assert "Traceback" not in said
