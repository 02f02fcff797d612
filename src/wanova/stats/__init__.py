"""The statistics, in plain NumPy, to be read beside the paper.

SciPy's subpackages are reached through `scipy`, which loads them on first use: most jobs need none.
"""
