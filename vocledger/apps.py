from django.apps import AppConfig


class VocLedgerConfig(AppConfig):
    name = "vocledger"

    def ready(self) -> None:
        from vocledger.celery import app
        from vocledger.wiring import connect

        app.set_default()  # for every thread, and not only the one that made it
        connect()
