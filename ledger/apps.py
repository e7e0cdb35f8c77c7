from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.module_loading import autodiscover_modules


class LedgerConfig(AppConfig):
    name = "ledger"

    def ready(self) -> None:
        from ledger import triggers

        autodiscover_modules("tables", "tasks")
        pre_migrate.connect(triggers.remove_for_migration, sender=self)
        post_migrate.connect(triggers.install, sender=self)
