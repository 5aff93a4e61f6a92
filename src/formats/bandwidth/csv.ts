import type { Format } from '../format.js';
import type { Vocabulary } from '../text/header.js';
import { isDescribed, requireTable } from '../text/table.js';
import { RATE_TABLE_OPTIONS, readRateTable } from './rate-table.js';

const VOCABULARY: Vocabulary = {
  names: {
    time: 'time timestamp ts t datetime elapsed elapsedtime seconds second sec ms',
    date: 'date',
    duration: 'duration interval',
    rate:
      'rate bandwidth throughput bitrate dlbitrate downlink download speed capacity bw ' +
      'bps kbps mbps gbps kbits mbits gbits bitspersecond',
    size: 'bytes bytesreceived receivedbytes received rxbytes bytestransferred transferred',
    latency: 'latency rtt ping pingavg roundtriptime',
  },
  required: [
    ['time', 'date', 'duration'],
    ['rate', 'size'],
  ],
};

/** A time or a duration, and a rate or the bytes that came, under a header. */
export const csv: Format = {
  options: [...RATE_TABLE_OPTIONS, 'columns'],
  detect: (input) => isDescribed(input, VOCABULARY),
  read: (input) => readRateTable(input, requireTable(input, VOCABULARY)),
};
