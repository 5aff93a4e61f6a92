name: edge-flash-crowd
description: An evening crowd for one cold video, on disks with and without extra copies
model: edge
params:
  workload: { objects: 500, requests: 30000, arrivalRate: 0.2 }
  warmup: 5000
  dailyCycle: { amplitude: 0.6, peakAt: 20h }
  drift: { halfLife: 7d }
  flashCrowd: { at: 20h, duration: 1h, arrivalRate: 0.4 }
  objectSize: { mean: 300MB, spread: 0 }
  layerShape: { film: bond }
  objectRate: 4Mbit/s
  cacheSize: 120GB
  disk: hdd
  round: 1s
  originLink: 300Mbit/s
sweep:
  disks: [8, 12]
  replicate: [false, true]
