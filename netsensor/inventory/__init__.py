"""The devices to poll and the boxes in service."""
