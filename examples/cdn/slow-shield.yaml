name: cdn-slow-shield
description: What does a slow shield cost in bit rate, and what does fetching ahead win back?
model: cdn
params:
  audience: { sessions: 800, arrivalRate: 1, titles: 60, length: 2min, variability: 0.3 }
  warmup: 300
  origin: { fetchTime: 100ms }
  edge: { caches: 4, cacheSize: 500MB, collapse: true }
  shield: { collapse: true }
sweep:
  shield.latency: [20ms, 500ms, 1s, 2s]
  edge.prefetch: [false, true]
