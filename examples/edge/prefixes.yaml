name: edge-prefixes
description: Start-up delay on slow paths, as the cache holds shorter starts of more videos
model: edge
params:
  workload: { objects: 1000, requests: 30000, arrivalRate: 0.5 }
  warmup: 10000
  objectSize: { mean: 375MB, spread: 0 }
  objectRate: 5Mbit/s
  cacheSize: 40GB
  bandwidth: { median: 5.5Mbit/s, spread: 0.1 }
sweep:
  prefix: [10s, 1min, 3min, 10min]
