# The paper's grid, with the three tests that it names but never simulated.
tests: [f, welch, brown_forsythe, james, alexander_govern, trimmed_welch]
