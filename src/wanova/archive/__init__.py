"""The deposit: a zip of the source and its results, and the check of such a zip."""
