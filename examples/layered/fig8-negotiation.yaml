name: layered-fig8-negotiation
description: Fig. 8, the negotiationGain of offering blocked clients the base layer
model: layered
params:
  negotiation: { acceptProbability: 1, discount: 0 }
  workload: { requests: 50000 }
sweep:
  cacheSize: [12GB, 54GB, 250GB, 560GB]
  originLink: [10Mbit/s, 60Mbit/s, 120Mbit/s]
  method: [analytic, simulation]
replications: 20
