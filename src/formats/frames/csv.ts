import type { Format } from '../format.js';
import type { Vocabulary } from '../text/header.js';
import { isDescribed, requireTable } from '../text/table.js';
import { BYTES, FRAME_OPTIONS, readFrameTable } from './frame-table.js';

const VOCABULARY: Vocabulary = {
  names: {
    size: 'size framesize pktsize packetsize bytes bits framebytes framebits length framelength',
    time: 'ptstime pktptstime bestefforttimestamptime time timestamp frametime dtstime t',
    type: 'type frametype picttype picturetype keyframe key iskey iskeyframe iframe isiframe',
  },
  required: [['size']],
};

/** A column of frame sizes under a header, with perhaps times and types. */
export const csv: Format = {
  options: [...FRAME_OPTIONS, 'columns', 'timeUnit'],
  detect: (input) => isDescribed(input, VOCABULARY),
  read(input) {
    const table = requireTable(input, VOCABULARY);
    const isFfprobes = table.columns.size?.name === 'pkt_size';
    return readFrameTable(input, table, isFfprobes ? { size: BYTES } : {});
  },
};
