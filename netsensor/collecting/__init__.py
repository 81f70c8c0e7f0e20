"""From an inventory to a topology: polling through plugins, then reconciling."""
