name: network-aware-fig12-value-bandwidth-factor
description: Value earned by PB-V as it underestimates the bandwidth, against IB-V
model: network-aware
params:
  variability: 0.25
sweep:
  policy: [pb-v, ib-v]
  bandwidthFactor: [0, 0.2, 0.4, 0.5, 0.6, 0.8, 1]
  cacheSize: [8GB, 32GB, 128GB]
replications: 10
