"""The paper's own models and heuristics."""
