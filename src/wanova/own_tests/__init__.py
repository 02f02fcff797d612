"""A user's test: its source files, and running it so that a fault names its place."""
