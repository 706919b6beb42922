"""Stacks and interfaces: coefficients, energy, fields and poles. Knows no paper, file or plot."""
