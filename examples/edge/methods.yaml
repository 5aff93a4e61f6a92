# First write the log beside this file: node write-log.js > access.csv
name: edge-methods
description: The methods of all four papers on one log, on the same disks behind the same link
model: edge
params:
  workload: { trace: { file: access.csv } }
  warmup: 1d
  layerRates: [2Mbit/s, 3Mbit/s]
  qualityMix: [1, 3]
  revenue: [1, 2]
  segmentSize: 250MB
  cacheSize: 500GB
  disks: 8
  disk: hdd
  round: 1s
  originLink: 1Gbit/s
  bandwidth: { median: 6Mbit/s, spread: 0.4 }
sweep:
  policy: [lru, explicit, twod, revenue-density, shadow-price, pb, ib, pb-v, ib-v]
