import os

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "vocledger.settings")

app = Celery("vocledger")
app.config_from_object("django.conf:settings", namespace="CELERY")


@signals.setup_logging.connect
def keep_our_logging(**_: object) -> None:
    """Celery replaces the logging settings, and with them VOCLEDGER_LOG_LEVEL, unless this signal has a receiver."""
