"""The network as nodes and links, and its file formats."""
