"""Writes the lists in docs/record-set.md from the tables themselves: `python -m tests.record_set_doc`."""

import os
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "record-set.md"
MARK = "<!-- The rest of this page is written by: python -m tests.record_set_doc -->\n"
_SHORT_LIST = 6


def page_as_it_should_be():
    from imports.sources import REQUIRED, importable
    from ledger.sheets import cell_text
    from rulebook.catalog import CHECKS, rules_with

    tables = sorted(importable(), key=lambda table: (table.name not in ("facility", *REQUIRED), table.name))
    lines = ["", "## Checks", "", "| `check` | Title | Under |", "|---|---|---|"]
    lines += [f"| `{name}` | {check.title} | {_code(rules_with(name))} |" for name, check in CHECKS.items()]
    lines += ["", "## Tables", "", "Columns in bold are required.", ""]
    lines += [" · ".join(f"[{table.name}](#{table.name})" for table in tables)]
    long_lists = {}
    for table in tables:
        about = [f"{table.title}.", table.help]
        if table.identity is not None:
            key = _code(table.fields[field].name for field in table.identity)
            about.append(f"No two rows agree in {key}." if key else "It has one row.")
        lines += ["", f"### {table.name}", "", " ".join(filter(None, about)), ""]
        lines += ["| Column | Holds | Meaning |", "|---|---|---|"]
        for column in table.columns:
            holds = _holds(column, table, long_lists)
            default = "" if column.default is None else f"Default: `{cell_text(column.default)}`."
            meaning = " ".join(filter(None, (f"{column.label.rstrip('?')}.", column.help, default)))
            lines.append(f"| {f'**{column.name}**' if column.required else column.name} | {holds} | {meaning} |")
    lines += ["", "## Keywords", "", "| Column | Keywords |", "|---|---|"]
    lines += [f"| `{name}` | {keywords} |" for keywords, name in long_lists.items()]
    return PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK + "\n".join(lines) + "\n"


def _holds(column, table, long_lists):
    if len(column.choices) > _SHORT_LIST:
        first = long_lists.setdefault(_code(column.choices), f"{table.name}.{column.name}")
        return f"a [keyword](#keywords) of `{first}`"
    if column.refers_to == "attachment":
        return "an attachment's SHA-256"
    if column.refers_to:
        return f"names of {column.refers_to}s" if column.many else f"a {column.refers_to}'s name"
    return _code(column.choices) or column.kind.replace("-", " or ")


def _code(words):
    return ", ".join(f"`{word}`" for word in words if word)


if __name__ == "__main__":
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    PAGE.write_text(page_as_it_should_be(), encoding="utf-8")
