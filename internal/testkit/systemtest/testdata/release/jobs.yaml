# A small house. G is each job's completion time.
problem: jobs
jobs:
  dig: {duration: 3}
  pour: {duration: 2, after: [dig]}
  cure: {duration: 5, after: [{job: pour, link: SS, lag: 1}]}
  frame: {duration: 4, after: [cure]}
  pipes: {duration: 2.5, after: [dig]}
  roof: {duration: 2, after: [frame]}
  inspect: {duration: 1, after: [pipes, {job: roof, link: FF}]}
