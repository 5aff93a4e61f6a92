name: layered-fig2-link
description: Fig. 2, revenue by link capacity for three cache sizes
model: layered
sweep:
  originLink: [10Mbit/s, 30Mbit/s, 60Mbit/s, 100Mbit/s, 150Mbit/s]
  placement: [popularity, revenue, revenue-density]
  cacheSize: [12GB, 54GB, 560GB]
replications: 30
