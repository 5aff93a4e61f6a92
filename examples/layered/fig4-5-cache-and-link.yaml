name: layered-fig4-5-cache-and-link
description: Figs. 4 and 5, revenueShare and servedRatio over cache size and link capacity
model: layered
sweep:
  cacheSize: [12GB, 54GB, 125GB, 250GB, 400GB, 560GB]
  originLink: [10Mbit/s, 45Mbit/s, 80Mbit/s, 115Mbit/s, 150Mbit/s]
replications: 30
