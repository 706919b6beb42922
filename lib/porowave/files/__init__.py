"""Scenarios, units, tables, curves and logs in; results out."""
