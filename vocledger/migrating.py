"""Bringing the database up to this release."""

from contextlib import ExitStack

from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor


def is_behind() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def migrate() -> None:
    """An upgrade is one transaction, so a kill leaves the database as the earlier release had it.

    Django commits each migration apart, and sometimes notes it as done only afterwards.
    """
    with ExitStack() as upgrade:
        if is_behind():
            upgrade.enter_context(connection.constraint_checks_disabled())  # SQLite; each migration checks its keys
            upgrade.enter_context(transaction.atomic())
            if connection.vendor == "postgresql":  # it alters no table that has checks waiting
                connection.cursor().execute("SET CONSTRAINTS ALL IMMEDIATE")
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
