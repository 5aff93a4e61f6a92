name: layered-fig6-zipf
description: Fig. 6, how the skew of popularity changes revenue
model: layered
sweep:
  cacheSize: [12GB, 54GB, 250GB, 560GB]
  workload.zipf: [0.6, 0.8, 1, 1.3]
  originLink: [10Mbit/s, 60Mbit/s, 150Mbit/s]
replications: 30
