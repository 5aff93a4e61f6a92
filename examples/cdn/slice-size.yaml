name: cdn-slice-size
description: Small slices fetch fewer bytes that nobody wants, in more requests
model: cdn
params:
  workload: { trace: { file: ranges.csv.gz } }
  origin: { fetchTime: 50ms }
  edge: { server: nginx, cacheSize: 20GB, inactive: 1d, collapse: true }
sweep:
  edge.sliceSize: [256KiB, 1MiB, 4MiB, 16MiB, 64MiB, none]
