name: cheapest
model: edge
params:
  workload: { objects: 500, requests: 6000, arrivalRate: 0.1 }
  warmup: 3000
  objectSize: { mean: 1GB, spread: 0 }
  accessLink: 300Mbit/s
  prices: { perProxy: 50, perStoredTB: 400, perOriginTB: 1 }
replications: 3
optimize:
  minimize: costPerMonth
  goals:
    - { metric: byteHitRatio, atLeast: 70% }
    - { metric: blockingProbability, atMost: 1% }
  vary:
    routing: [hash, least-loaded]
    proxies: { from: 2, to: 10 }
    cacheSize: { from: 20GB, to: 400GB, precision: 10GB }
