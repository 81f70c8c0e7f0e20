"""Exact maximum flows. Nothing here needs an optimisation solver."""
