name: disk-cache-requests-or-bytes
description: Explicit tracking that ranks by requests, as in the paper, or by bytes, against LRU
model: disk-cache
sweep:
  policy: [lru, explicit, { name: explicit, rankBy: bytes }]
replications: 10
