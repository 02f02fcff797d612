# An example of your own shapes, distributions and designs, on a small grid.
replications: 100000

shapes:
  - name: t5
    scipy: t
    parameters: {df: 5}
  - name: mild skew
    family: skew_normal
    parameters: {xi: 2}

distributions:
  - normal
  - t5
  - {name: normal and mild skew, first: normal, last: mild skew}

grid:
  groups: [3]
  power_groups: [3]
  sizes: [10, 20]

designs:
  - name: pilot, no effect
    groups:
      - {n: 12, sd: 3, shape: mild skew}
      - {n: 30, sd: 1}
      - {n: 25, sd: 1.5, shape: t5}
  - name: pilot, expected effect
    groups:
      - {n: 12, mean: 1.5, sd: 3, shape: mild skew}
      - {n: 30, mean: 0, sd: 1}
      - {n: 25, mean: 0.5, sd: 1.5, shape: t5}
