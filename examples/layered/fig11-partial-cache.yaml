name: layered-fig11-partial-cache
description: Fig. 11, servedRatio under partial caching and trunk reservation, by cache size
model: layered
params:
  originLink: 150Mbit/s
  qualityMix: [0, 1]
  revenue: [0, 1]
  placement: partial
  method: simulation
  workload: { requests: 30000 }
sweep:
  placement.completeShare: [0, 0.25, 0.5, 0.75, 1]
  trunkReservation: [0, 0.5, 1]
  cacheSize: [54GB, 540GB]
replications: 10
