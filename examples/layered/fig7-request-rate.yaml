name: layered-fig7-request-rate
description: Fig. 7, revenue at one request every 18, 10.8 and 3.6 seconds
model: layered
sweep:
  cacheSize: [12GB, 54GB, 250GB, 560GB]
  workload.arrivalRate: [0.05556, 0.09259, 0.2778]
  originLink: [60Mbit/s, 100Mbit/s]
replications: 30
