// The player of docs/models/players.md once more: alone on its path, making every check in turn.

export interface Stretch {
  duration: number;
  rate: number;
  latency: number;
}

export interface Movie {
  segmentLength: number;
  rates: number[];
  /** By segment, then by level. */
  bits: number[][];
}

class Network {
  constructor(
    private readonly stretches: Stretch[],
    private row = 0,
    private into = 0,
  ) {}

  /** Lets time pass until `amount` has been done, at a speed that each stretch sets. */
  spend(amount: number, speedIn: (stretch: Stretch) => number) {
    let [time, bits] = [0, 0];
    while (amount > 1e-12) {
      const stretch = this.stretches[this.row];
      const [needed, room] = [amount / speedIn(stretch), stretch.duration - this.into];
      const step = Math.min(needed, room);
      amount = needed <= room ? 0 : amount - step * speedIn(stretch);
      time += step;
      bits += step * stretch.rate;
      this.into += step;
      if (needed > room) [this.row, this.into] = [(this.row + 1) % this.stretches.length, 0];
    }
    return { time, bits };
  }

  wait = (seconds: number) => this.spend(seconds, () => 1);
  carry = (bits: number) => this.spend(bits, ({ rate }) => rate);
  reach = () => this.spend(1, ({ latency }) => 1 / latency).time;

  copy() {
    return new Network(this.stretches, this.row, this.into);
  }
}

export function watchNaively(movie: Movie, stretches: Stretch[], rule: string, abandons: boolean) {
  const { segmentLength: p, rates, bits } = movie;
  const levels = rates.map((_, level) => level);
  const worth = (level: number) => Math.log(rates[level] / rates[0]) + 5;
  const network = new Network(stretches);
  const samples: { rate: number; latency: number; time: number }[] = [];
  let [buffer, stallTime, stalls, isStalled, startup, abandoned] = [0, 0, 0, false, 0, 0];
  let [rate, latency, guard, scale, previous, usesBola] = [0, 0, 0.9, 0, 0, false];
  const played: number[] = [];

  const average = (of: 'rate' | 'latency', halfLife: number) => {
    let [value, weight] = [0, 0];
    for (const sample of samples) {
      const time = of === 'rate' ? sample.time : p;
      value = sample[of] + (value - sample[of]) * 0.5 ** (time / halfLife);
      weight += time;
    }
    return value / (1 - 0.5 ** (weight / halfLife));
  };
  const fit = (speed: number) => levels.findLast((q) => latency + (p * rates[q]) / speed <= p) ?? 0;
  const best = (among: number[], score: (level: number) => number) =>
    among.reduce((a, b) => (score(b) > score(a) ? b : a));

  function choose(n: number) {
    const safe = guard * (buffer - latency) * rate;
    const byRate = levels.findLast((q) => q <= fit(0.9 * rate) && rates[q] * p <= safe) ?? 0;
    guard = Math.max(0.5, 0.9 * guard);
    const target = Math.min(25, p * Math.max(3, Math.min(n, bits.length - n) / 2));
    scale = (target - p) / worth(rates.length - 1);
    let byBuffer = best(levels, (q) => (scale * worth(q) - buffer) / rates[q]);
    if (byBuffer > previous && byBuffer > fit(rate)) byBuffer = Math.max(previous, fit(rate) + 1);
    previous = byBuffer;
    if (usesBola ? buffer < 10 && byBuffer < byRate : buffer > 10 && byBuffer >= byRate) {
      usesBola = !usesBola;
    }
    return rule === 'bola' || (rule === 'dynamic' && usesBola) ? byBuffer : byRate;
  }

  function givesUp(level: number, size: number, got: number, elapsed: number, waited: number) {
    const [left, speed, held] = [
      size - got,
      got / (elapsed - waited),
      Math.max(0, buffer - elapsed),
    ];
    const guess = (q: number) => (size * rates[q]) / rates[level];
    const lower = levels.filter((q) => q < level && guess(q) < left);
    if (rule !== 'bola') {
      return (
        elapsed >= 0.5 - 1e-8 &&
        elapsed + left / speed > 1.8 * p &&
        lower.includes(fit(0.9 * speed))
      );
    }
    const score = (q: number) => (scale * worth(q) - held) / (q === level ? left : guess(q));
    const winner = score(level) < 0 ? level : best([level, ...lower], score);
    if (winner !== level) previous = winner;
    return winner !== level;
  }

  while (played.length < bits.length) {
    buffer -= network.wait(buffer + p - 25).time;
    const level = played.length === 0 ? 0 : choose(played.length);
    const size = bits[played.length][level];
    const waited = network.reach();
    let [elapsed, got, checked] = [waited, 0, 0];
    while (got < size) {
      const [rest, enough] = [size - got, 12_000].map((n) => network.copy().carry(n).time);
      const step = Math.max(enough, checked + 0.05 - elapsed);
      const moved = network.wait(Math.min(step, rest));
      checked = elapsed += moved.time;
      got = step < rest ? got + moved.bits : size;
      if (got < size && abandons && givesUp(level, size, got, elapsed, waited)) break;
    }
    if (played.length === 0) startup = elapsed;
    else if (elapsed > buffer) {
      stallTime += elapsed - buffer;
      if (!isStalled) stalls++;
      isStalled = true;
    }
    buffer = Math.max(0, buffer - elapsed);
    if (got < size) {
      abandoned += got / 8;
      continue;
    }
    [buffer, isStalled] = [buffer + p, false];
    played.push(rates[level]);
    samples.push({ rate: size / (elapsed - waited), latency: waited, time: elapsed - waited });
    rate = Math.min(average('rate', 3), average('rate', 8));
    latency = Math.max(average('latency', 3), average('latency', 8));
  }

  const time = startup + bits.length * p + stallTime;
  const total = (of: (rate: number, i: number) => number) =>
    played.reduce((s, r, i) => s + of(r, i), 0);
  return {
    meanStartupDelay: startup,
    meanStallTime: stallTime,
    meanStalls: stalls,
    meanBitRate: (p * total((one) => one)) / time,
    meanBitRateChange: total((one, i) => Math.abs(one - (played[i - 1] ?? one))),
    meanScore: (p * total((one) => Math.log(one / rates[0])) - 5 * stallTime) / time,
    abandonedBytes: abandoned,
  };
}
