"""Provably best placement of DDoS sensors."""
