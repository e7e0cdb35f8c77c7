"""How a sheet is laid out, worked out in steps that each do one thing.

`regions` finds the tables on a sheet, and `heading_rows` the heading of each. `mapping.arrange` runs the rest on that
heading: `side_by_side` and `across` unpivot it, `mapping` gives each column its place, `derived_amounts` says how an
amount is worked out, and `leftovers` accounts for the columns that remain. `readers.block` then reads the rows.
"""
