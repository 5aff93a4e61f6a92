name: disk-cache-fig4-length
description: Fig. 4, hit ratio by mean length from 200 to 20,000 frames, on 100 disks at a fixed arrival rate
model: disk-cache
params:
  # What the default load gives at 20,000 frames. Without it the rate rises as the length falls.
  workload: { arrivalRate: 1.55 }
sweep:
  meanLength: [8.3s, 42s, 83s, 208s, 833s]
  workload.zipf: [0.75, 1]
  policy: [lru, lfu, explicit]
  replicate: [false, true]
replications: 3
