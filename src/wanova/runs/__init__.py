"""What a run must do: which outputs are fresh, which chunks are missing, and who may run."""
