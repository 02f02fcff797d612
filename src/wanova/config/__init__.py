"""The config: read as people type it, checked, and put in one canonical form."""
