"""The product's settings, with a data folder and a database that belong to this test run alone."""

import atexit
import os
import shutil
import tempfile

os.environ["VOCLEDGER_DATA"] = tempfile.mkdtemp(prefix="vocledger-test-")
os.environ["VOCLEDGER_REDIS_PREFIX"] = f"vocledger-test-{os.getpid()}"
for _name in ("VOCLEDGER_URL", "VOCLEDGER_SMTP_HOST"):
    os.environ.pop(_name, None)
atexit.register(shutil.rmtree, os.environ["VOCLEDGER_DATA"], ignore_errors=True)

from vocledger.settings import *  # noqa: E402, F403
from vocledger.settings import DATA_FOLDER, DATABASES  # noqa: E402

_database = DATABASES["default"]
_database["CONN_MAX_AGE"] = 0
if "sqlite" in _database["ENGINE"]:
    _database["TEST"] = {"NAME": str(DATA_FOLDER / "test.sqlite3")}  # a file, which threads can share
    _database["OPTIONS"]["init_command"] = "PRAGMA synchronous=OFF"
else:
    _database["TEST"] = {"NAME": f"test_vocledger_{os.getpid()}"}
_database["TEST"]["MIGRATE"] = False  # as in a new installation; tests/processes compares the two ways

TASK_RUNNER = "inline"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
