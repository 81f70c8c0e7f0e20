"""Everything under .netsensor/."""
