name: disk-cache-real-drives
description: How many 2 TB hard drives a catalogue of 20,000 films needs at 900 viewers
model: disk-cache
params:
  disk: { name: hdd, size: 2TB }
  round: 1s
  meanLength: 90min
  objectRate: { min: 4Mbit/s, max: 8Mbit/s }
  workload: { objects: 20000, zipf: 0.9, arrivalRate: 0.167 }
sweep:
  disks: [4, 8, 12, 16]
  policy: [lru, lfu]
