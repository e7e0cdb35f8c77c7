"""The `vocledger` command. Each module of `vocledger.commands` adds its subcommands."""

import argparse
import importlib
import sys
from collections.abc import Sequence

from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError
from django.db import DatabaseError

from ledger.faults import lacks_rights

_COMMANDS: list[str] = ["serve", "service", "records", "export", "custody"]
_NO_RIGHTS = (
    "The user in DATABASE_URL lacks a right in PostgreSQL, which since version 15 lets only a database's owner make "
    "tables.\nIn that database, have its administrator run: GRANT ALL ON SCHEMA public TO <that user>;\n"
)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="vocledger", description="Air-compliance records for coatings and resins.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in _COMMANDS:
        importlib.import_module(f"vocledger.commands.{module}").add_to(commands)
    options = parser.parse_args(arguments)
    try:
        return int(options.run(options))
    except (ImproperlyConfigured, CommandError) as error:
        print(error, file=sys.stderr)
    except DatabaseError as error:
        print(
            _NO_RIGHTS if lacks_rights(error) else "", f"The database cannot be used: {error}", sep="", file=sys.stderr
        )
    except OSError as error:
        print(f"Stopped: {error}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 2  # 1 is kept for a verdict
