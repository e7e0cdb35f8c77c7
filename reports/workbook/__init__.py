"""The workbook: a second calculation of each result, in formulas that lead from usage and data sheets to the verdict.

A formula is chosen by what is on record and by what the rule declares, and never by the product's answer. Its value is
worked out here as a spreadsheet would, so a wrong result shows as a difference. What no formula gives is marked stored.
"""
