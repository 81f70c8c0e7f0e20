"""Measurements of netsensor. `python -m benchmarks --help` lists those of the solver."""
