"""What to protect, from whom, and where a sensor may stand."""
