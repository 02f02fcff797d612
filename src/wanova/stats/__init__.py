"""The statistics, in plain NumPy, to be read beside the paper."""
