name: disk-cache-fig6-utilisation
description: Fig. 6, utilisation of 50 disks by the Zipf exponent of the requests
model: disk-cache
params:
  disks: 50
sweep:
  lengthDistribution: [by-request, exponential]
  workload.zipf: [0.25, 0.5, 0.75, 1, 1.25]
  policy: [lru, lfu, explicit]
  replicate: [false, true]
replications: 3
