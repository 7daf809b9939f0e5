# Art and Bio have three seats between them, but Lee can supervise only two students.
problem: marriage
proposers:
  ann: [Art, Bio]
  bo: [Art, Bio]
  cy: [Bio, Art]
capacity: {Art: 2, Bio: 1}
supervisors:
  Lee: {capacity: 2, receivers: [Art, Bio], prefers: [cy, bo, ann]}
