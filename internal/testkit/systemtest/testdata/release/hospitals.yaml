# Short lists, unequal sides, capacities and a side constraint.
problem: marriage
proposers:
  r1: [City, General]
  r2: [General, City]
  r3: [City, St Mary's]
  r4: [St Mary's, City, General]
  r5: [General]
receivers:
  City: [r3, r2, r4, r1]
  General: [r1, r4, r2, r5]
  St Mary's: [r4, r3]
capacity: {City: 2}
constraints:
  - not pair(r1, City)
