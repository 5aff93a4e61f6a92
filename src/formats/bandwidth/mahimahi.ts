import { BITS_PER_BYTE } from '../../engine/core/units.js';
import type { Format, Reading } from '../format.js';
import { isWhole, NumberReader } from '../text/numbers.js';
import { forEachRow } from '../text/rows.js';
import { bareTable, expectTable } from '../text/table.js';
import type { TraceInput } from '../trace-input.js';
import { BandwidthBuilder, isAmount } from './bandwidth-builder.js';

const PACKET_BITS = 1500 * BITS_PER_BYTE;
const STEP_MS = 1000;
const ROW = 'a whole number of milliseconds';
/** Fewer numbers than this may rise by chance. */
const MIN_DETECTED_ROWS = 20;

const fits = (cells: readonly string[]): boolean => cells.length === 1 && isWhole(cells[0]);

/** Each line is a millisecond at which one packet may pass. The last is the length of the trace. */
export const mahimahi: Format = {
  options: ['encoding'],
  detect(input) {
    const times = bareTable(input, fits, {})?.samples.filter(fits).map(Number) ?? [];
    const rising = times.every((time, row) => row === 0 || time >= times[row - 1]);
    return times.length >= MIN_DETECTED_ROWS && rising && times[0] < times[times.length - 1];
  },
  async read(input) {
    const table = expectTable(input, bareTable(input, fits, {}), ROW);
    const numbers = new NumberReader({ decimal: 'point' }, [], false);
    const seconds = new Seconds(input);
    await forEachRow(input, table, (cells) => {
      const time = numbers.read(cells.at(0));
      if (!Number.isInteger(time) || !isAmount(time)) return `expected ${ROW}`;
      if (time < seconds.latest) return 'has a time before that of the row above';
      seconds.add(time);
      return undefined;
    });
    return seconds.finish();
  },
};

/** Counts packets by the second. One that passes at 1000 ms belongs to the first. */
class Seconds {
  latest = 0;
  private readonly stretches: BandwidthBuilder;
  private start = 0;
  private packets = 0;
  /** The second before this one, held back in case only a sliver follows it. */
  private before = { ms: 0, packets: 0 };

  constructor(input: TraceInput) {
    this.stretches = new BandwidthBuilder(input);
  }

  add(time: number): void {
    if (time > this.start + STEP_MS) {
      this.close(STEP_MS);
      const silent = Math.ceil((time - this.start) / STEP_MS) - 1;
      if (silent > 0) this.close(silent * STEP_MS);
    }
    this.packets++;
    this.latest = time;
  }

  finish(): Reading {
    const rest = this.latest - this.start;
    if (rest >= STEP_MS / 2 || this.before.packets === 0) this.close(rest);
    else this.before = { ms: this.before.ms + rest, packets: this.before.packets + this.packets };
    this.close(0);
    return this.stretches.finish();
  }

  private close(ms: number): void {
    const { before } = this;
    this.stretches.add(before.ms / 1000, (before.packets * PACKET_BITS * 1000) / before.ms);
    this.before = { ms, packets: this.packets };
    this.start += ms;
    this.packets = 0;
  }
}
