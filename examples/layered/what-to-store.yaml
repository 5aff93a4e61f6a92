name: layered-what-to-store
description: Which layers of three videos to keep in a small cache, and what they earn
model: layered
params:
  originLink: 12Mbit/s
  cacheSize: 2GB
  workload: { arrivalRate: 0.004 }
  videos:
    - name: match
      length: 100min
      layerRates: [1Mbit/s, 3Mbit/s]
      popularity: [10, 20]
      revenue: [3, 6]
    - name: drama
      length: 45min
      layerRates: [1Mbit/s, 1Mbit/s, 2Mbit/s]
      popularity: [10, 10, 15]
      revenue: [1, 2, 4]
    - { name: news, length: 10min, rate: 1.5Mbit/s, popularity: 25, revenue: [0.5] }
sweep:
  placement: [popularity, revenue-density, shadow-price]
