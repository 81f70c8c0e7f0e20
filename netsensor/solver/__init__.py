"""Sensor placement on a numbered graph; knows nothing of devices or files."""
