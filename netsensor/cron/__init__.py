"""Running unattended: what counts as news, and who is told."""
