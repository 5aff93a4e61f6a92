name: layered-vbr-admission
description: Appendix II, bursty layers admitted by effective bandwidth and by loss probability
model: layered
params:
  cacheSize: 54GB
  layerShape: { film: lambs }
  vbr: { maxLoss: 1.0e-6, buffer: 1MB }
  method: simulation
  workload: { requests: 20000 }
sweep:
  originLink: [50Mbit/s, 150Mbit/s]
  vbr.admission: [effective-bandwidth, loss-probability]
replications: 5
