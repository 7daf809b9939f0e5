# The constraints are the whole predicate.
problem: system
variables: [x, y, z]
constraints:
  - x >= 2
  - y >= 2 * x + 1
  - z >= min(x + 10, y) + 0.5
  - y != 5
  - x + y + z <= 20
