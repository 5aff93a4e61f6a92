name: network-aware-own-videos
description: How much of four videos to keep, for the least waiting or the most value
model: network-aware
params:
  method: analytic
  cacheSize: 1.5GB
  objectRate: 4Mbit/s
  workload: { arrivalRate: 0.05 }
  videos:
    - { name: news, length: 10min, popularity: 10, bandwidth: 20Mbit/s }
    - { name: match, length: 90min, popularity: 5, revenue: 4, bandwidth: 2.5Mbit/s }
    - { name: film, length: 2h, popularity: 3, revenue: 3, bandwidth: 3Mbit/s }
    - { name: lecture, length: 45min, bandwidth: { lossRate: 0.01, roundTripTime: 200ms } }
sweep:
  policy: [if, pb, optimal-value]
