"""The map of the network: what it shows, and where on the page."""
