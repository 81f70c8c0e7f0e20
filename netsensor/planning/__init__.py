"""From a placement to a plan: the diff, its explanation and its verification."""
