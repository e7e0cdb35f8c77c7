from ledger import fields
from ledger.models import Record
from rulebook.words import UNITS


class Purchase(Record):
    date = fields.day("Received on", required=True, past=True)
    material = fields.name("Material", required=True, refers_to="material")
    amount = fields.number(
        "Amount", required=True, low=None, help="Negative for what went back or was disposed of unused."
    )
    unit = fields.keyword("Unit", UNITS, required=True)
    supplier = fields.text("Supplier")
    reference = fields.text("Invoice or order")


class StockCount(Record):
    date = fields.day("Counted at the end of", required=True, past=True)
    material = fields.name("Material", required=True, refers_to="material")
    amount = fields.number("Amount on hand", required=True, help="All of it, in every store and on the floor.")
    unit = fields.keyword("Unit", UNITS, required=True)
