name: layered-fig3-cache
description: Fig. 3, revenue by cache size for two links, with shadow prices beside the paper's heuristics
model: layered
sweep:
  cacheSize: [12GB, 54GB, 125GB, 250GB, 560GB]
  placement: [popularity, revenue, revenue-density, shadow-price]
  originLink: [10Mbit/s, 150Mbit/s]
replications: 60
