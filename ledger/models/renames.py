from ledger import fields
from ledger.models.base import Record

NAME_KINDS = {"line": "Line", "material": "Material", "device": "Control device"}


class Rename(Record):
    """From this row on, every record with the old name is read with the new one. See `ledger.name_fields`."""

    kind = fields.keyword("Kind", NAME_KINDS, required=True)
    old_name = fields.name("Old name", required=True)
    new_name = fields.name("New name", required=True)
    merged = fields.yes_no("Merged into one that was on record")
