# Each side's first choices give the other side its last. Everyone's second choice is stable too.
problem: marriage
proposers:
  ann: [North, East, South, West]
  bo: [East, South, West, North]
  cy: [South, West, North, East]
  di: [West, North, East, South]
receivers:
  North: [bo, di, cy, ann]
  East: [cy, ann, di, bo]
  South: [di, bo, ann, cy]
  West: [ann, cy, bo, di]
