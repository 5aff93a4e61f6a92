name: layered-fig9-queue-link
description: Fig. 9, the queueingGain of three queue orders by link capacity
model: layered
params:
  queue: { size: 100, meanPatience: 5min }
  workload: { requests: 50000 }
sweep:
  originLink: [10Mbit/s, 50Mbit/s, 100Mbit/s, 150Mbit/s]
  queue.order: [arrival, resources, revenue]
  cacheSize: [54GB, 540GB]
replications: 10
