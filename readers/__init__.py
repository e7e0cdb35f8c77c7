"""Turns the files and typed values that plants really have into exact values. Plain Python: no Django here."""
