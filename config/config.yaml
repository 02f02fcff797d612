# The study as the paper ran it. Edit it and run `make`: only what the edit touches is redone.
# README.md, in this folder, explains each key.

seed: 2019
replications: 1000000
draws: shared
alphas: [0.01, 0.05, 0.1]
tests: [f, welch, brown_forsythe]
adjusted_power: false

distributions:
  - normal
  - laplace
  - mixed_normal
  - right_skewed
  - right_left_skewed
  - chi2_right_skewed
  - chi2_left_skewed
  - laplace_unscaled

grid:
  groups: [2, 3, 4, 5]
  power_groups: [2, 3]
  sizes: [20, 30, 40, 50, 100]
  size_ratios: [0.5, 1, 1.5, 2]
  sd: 2
  sd_ratios: [0.5, 1, 2, 4]
  shift: 1

figures:
  groups: 3
  alpha: 0.05

published: null
