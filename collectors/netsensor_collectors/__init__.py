"""The built-in collectors, found by entry point like anyone else's."""
