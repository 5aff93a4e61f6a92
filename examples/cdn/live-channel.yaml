name: cdn-live-channel
description: What proxy_cache_lock and use_stale spare the origin of a live channel behind nginx
model: cdn
params:
  audience:
    { sessions: 600, arrivalRate: 2, titles: 1, live: true, segmentLength: 2s, length: 1min }
  warmup: 90s
  origin: { fetchTime: 400ms }
  edge: { server: nginx }
sweep:
  edge.collapse: [false, true]
  edge.useStale: [false, true]
