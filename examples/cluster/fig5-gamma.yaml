name: cluster-fig5-gamma
description: The exponent at which RCache-IV gives the printed hit ratio and storage
model: cluster
params:
  method: analytic
  layout: { name: rcache-4, beta: 1.07 }
sweep:
  layout.gamma: [0.5, 0.8, 1, 1.2]
