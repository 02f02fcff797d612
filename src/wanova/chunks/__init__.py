"""Chunks of rejection counts: their format, what they cover, and which are still needed."""
