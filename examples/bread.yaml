problem: system
variables: [bake, serve]
top: 7
constraints:
  - bake >= 2          # the dough must rise
  - serve >= 5         # the guests come
  - serve >= bake + 1  # the loaf must cool
  - bake >= serve - 2  # and still be fresh
