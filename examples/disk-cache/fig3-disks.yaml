name: disk-cache-fig3-disks
description: Fig. 3, hit ratio by the number of disks, for objects of 5000 and 20,000 frames
model: disk-cache
sweep:
  meanLength: [208.33333333333334, 833.3333333333334] # seconds, at 24 frames each
  disks: [25, 50, 100, 150]
  workload.zipf: [0.75, 1]
  policy: [lru, lfu, explicit]
  replicate: [false, true]
replications: 3
