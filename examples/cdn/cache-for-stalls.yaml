name: cdn-cache-for-stalls
description: How much cache keeps stalls under 1% of viewing time, behind a narrow origin link?
model: cdn
params:
  audience: { sessions: 1000, arrivalRate: 1, titles: 60, length: 2min }
  warmup: 400
  origin: { fetchTime: 200ms }
  originLink: 160Mbit/s
  edge: { collapse: true }
solve: { vary: edge.cacheSize, between: [10MB, 10GB], metric: stallRatio, atMost: 1% }
