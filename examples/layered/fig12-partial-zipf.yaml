name: layered-fig12-partial-zipf
description: Fig. 12, servedRatio under partial caching and trunk reservation, by skew
model: layered
params:
  originLink: 150Mbit/s
  cacheSize: 54GB
  qualityMix: [0, 1]
  revenue: [0, 1]
  placement: partial
  method: simulation
  workload: { requests: 30000 }
sweep:
  placement.completeShare: [0, 0.25, 0.5, 0.75, 1]
  trunkReservation: [0, 0.5, 1]
  workload.zipf: [0.6, 1.3]
replications: 10
