"""Subcommands. Each module has `add_to(commands)`, and imports Django's models only inside the function that runs."""

import os
from typing import Any


def start_django(*, inline_tasks: bool = True, migrate: bool = True) -> None:
    """Sets Django up and migrates. With `inline_tasks` a write returns only when its results are current."""
    import django
    from django.conf import settings

    os.environ["DJANGO_SETTINGS_MODULE"] = "vocledger.settings"
    django.setup()
    if inline_tasks:
        settings.TASK_RUNNER = "inline"
    if migrate:
        _migrate()


def create_tables(editor: Any) -> None:
    from django.apps import apps

    for model in apps.get_models():
        if not model._meta.proxy:
            editor.create_model(model)


def note_migrations_done(editor: Any) -> None:
    from django.db.migrations.loader import MigrationLoader
    from django.db.migrations.recorder import MigrationRecorder

    recorder = MigrationRecorder(editor.connection)
    if not recorder.has_table():
        editor.create_model(recorder.Migration)
    rows = (recorder.Migration(app=app, name=name) for app, name in sorted(MigrationLoader(None).disk_migrations))
    recorder.migration_qs.bulk_create(rows)


def _migrate() -> None:
    """An empty database takes its tables straight from the models, many times faster than by replaying migrations.

    So a migration may change rows, but must not be what puts a needed row in place.
    """
    from django.db import connection

    from ledger.locks import exclusive
    from vocledger.migrating import migrate

    with exclusive("migrate", wait=True):
        if not connection.introspection.table_names():
            with connection.schema_editor() as editor:  # one transaction
                create_tables(editor)
                note_migrations_done(editor)
        migrate()
