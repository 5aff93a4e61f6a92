name: disk-cache-fig5-zipf
description: Fig. 5, hit ratio by the Zipf exponent of the requests, for objects of 5000 and 20,000 frames
model: disk-cache
sweep:
  workload.zipf: [0.25, 0.5, 0.75, 1, 1.25]
  meanLength: [208.33333333333334, 833.3333333333334] # seconds, at 24 frames each
  disks: [50, 100]
  policy: [lru, lfu, explicit]
  replicate: [false, true]
replications: 3
