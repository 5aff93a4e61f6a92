name: layered-fig10-queue-length
description: Fig. 10, the queueingGain of three queue orders by video length
model: layered
params:
  originLink: 150Mbit/s
  cacheSize: 54GB
  queue: { size: 100, meanPatience: 5min }
  workload: { requests: 50000, arrivalRate: 0.09259 }
sweep:
  meanLength: [20min, 40min, 1h, 90min, 2h]
  queue.order: [arrival, resources, revenue]
replications: 10
