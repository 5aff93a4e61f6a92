import { BITS_PER_BYTE } from '../../engine/core/units.js';
import type { Format } from '../format.js';
import { pastLimit } from '../limits.js';
import { cutShort } from '../report.js';
import { forEachLine } from '../text/lines.js';
import type { TraceInput } from '../trace-input.js';
import { BandwidthBuilder, isAmount } from './bandwidth-builder.js';

const NUMBER = String.raw`(\d{1,15}(?:[.,]\d{1,9})?)`;
/** The stream, with its direction under --bidir, and then the start of an interval. */
const ROW_START = String.raw`\[ {0,3}(\d{1,5}|SUM)\](?:\[([RT]X-[CS])\])? {1,9}${NUMBER} ?-`;
const ROW = new RegExp(
  String.raw`${ROW_START} {0,9}${NUMBER} {1,9}sec {1,9}${NUMBER} [KMGT]?Bytes {1,9}${NUMBER} ([KMGT]?)(bits|Bytes)/s`,
);
const STARTED_ROW = new RegExp(ROW_START);
const TOWARDS_SERVER = ['TX-C', 'RX-S'];

interface Interval {
  readonly start: number;
  readonly end: number;
  readonly rate: number;
}

/** What iperf3 prints as it runs. Several tests in one file follow one another. */
export const iperf3: Format = {
  options: ['encoding'],
  detect: ({ lines }) => lines.some(({ text }) => ROW.test(text)),
  async read(input) {
    const tests = new Tests(input);
    await forEachLine(input, (line, number, ended) => tests.take(line.toString(), number, ended));
    tests.endTest();
    return tests.stretches.finish();
  },
};

class Tests {
  readonly stretches: BandwidthBuilder;
  private readonly streams = new Map<string, Interval[]>();
  private rows = 0;
  /** --get-server-output lists the same test again. */
  private isEcho = false;

  constructor(private readonly input: TraceInput) {
    this.stretches = new BandwidthBuilder(input);
  }

  take(text: string, number: number, ended: boolean): void {
    if (text.includes('Connecting to host')) this.isEcho = false;
    else if (text.includes('Server output:')) this.isEcho = true;
    if (/Connecting to host|Accepted connection|\] local /.test(text)) this.endTest();
    if (this.isEcho || !STARTED_ROW.test(text) || /omitted|sender|receiver/.test(text)) return;
    const match = ROW.exec(text);
    if (!match && !ended) throw cutShort(`line ${number}`, 'it ends in the middle of this line');
    const isSound = match !== null && this.takeRow(match);
    this.input.report.count(number, isSound ? undefined : 'expected an interval and a bit rate');
  }

  /** With several streams, their sum is the rate of the path. */
  endTest(): void {
    const [only] = this.streams.values();
    for (const { start, end, rate } of this.streams.get('SUM') ?? only ?? []) {
      this.stretches.add(Math.round((end - start) * 1e9) / 1e9, rate);
    }
    this.streams.clear();
  }

  private takeRow([, stream, direction, from, to, , figure, prefix, unit]: string[]): boolean {
    if (TOWARDS_SERVER.includes(direction)) return true;
    const [start, end, value] = [from, to, figure].map((text) => Number(text.replace(',', '.')));
    const power = prefix === '' ? 0 : 'KMGT'.indexOf(prefix) + 1;
    const rate = unit === 'bits' ? value * 1000 ** power : value * 1024 ** power * BITS_PER_BYTE;
    if (!isAmount(rate) || !isAmount(end - start)) return false;
    if (++this.rows > this.input.limits.rows) throw pastLimit(this.input.limits, 'rows');
    const last = this.streams.get(stream)?.at(-1);
    if (last && start < last.end) {
      // A total spans the whole test. Anything shorter is the next test, without its heading.
      if (end >= last.end) return true;
      this.endTest();
    }
    const intervals = this.streams.get(stream) ?? [];
    intervals.push({ start, end, rate });
    this.streams.set(stream, intervals);
    return true;
  }
}
