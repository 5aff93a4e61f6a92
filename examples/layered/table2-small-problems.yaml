name: layered-table2-small-problems
description: Table II, the heuristics against an exhaustive search of ten videos
model: layered
params:
  workload: { objects: 10 }
  bandwidthUnit: 0.1Mbit/s
sweep:
  originLink: [3Mbit/s, 15Mbit/s]
  cacheSize: [3GB, 7GB]
  placement: [popularity, revenue, revenue-density, shadow-price, exhaustive]
replications: 50
