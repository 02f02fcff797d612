"""The simulation: designs in, counts of rejections out."""
