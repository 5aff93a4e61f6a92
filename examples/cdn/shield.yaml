name: cdn-shield
description: What a Varnish shield spares the origin of eight nginx edges, two of which come back empty
model: cdn
params:
  workload: { objects: 50000, zipf: 0.9, requests: 400000, arrivalRate: 20 }
  warmup: 1h
  origin: { fetchTime: 300ms, maxAge: 2h }
  edge: { server: nginx, caches: 8, cacheSize: 5GB, inactive: 1d, collapse: true }
  shield: { server: varnish }
  failures: [{ at: 3h, duration: 10min, count: 2, losesData: true }]
sweep:
  shield.cacheSize: [0, 10GB, 25GB, 50GB, 100GB]
