name: disk-placement-fig2-zipf
description: Fig. 2, copies planned for a Zipf exponent of 1 and offered another
model: disk-placement
params:
  plannedZipf: 1
sweep:
  workload.zipf: [0, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2]
  replication: [uniform, request]
  stripeWidth: [1, 2]
