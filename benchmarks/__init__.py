"""How fast the study runs, beside the ways in which it could be run."""
