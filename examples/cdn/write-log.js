// Writes the made-up log of slice-size.yaml: node write-log.js | gzip -n > ranges.csv.gz
// Viewers read a film's index, and then some minutes of it in ranges. It is the same every time.
const [FILMS, VIEWINGS] = [60, 300];
const [FILM_BYTES, INDEX_BYTES, RANGE_BYTES] = [900e6, 100e3, 5e6];
const SECONDS_PER_RANGE = 10;

let state = 7;
/** Lehmer's generator, on (0, 1). */
const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;

const rows = [];
for (let viewing = 0; viewing < VIEWINGS; viewing++) {
  const url = `/films/${Math.floor((FILMS + 1) ** uniform())}.mp4`;
  let time = Math.round(7200 * uniform());
  const ask = (from, bytes) => rows.push([time, url, bytes, `bytes=${from}-${from + bytes - 1}`]);
  ask(FILM_BYTES - INDEX_BYTES, INDEX_BYTES);
  const first = uniform() < 0.6 ? 0 : Math.floor(uniform() * 800) * 1e6;
  const last = Math.min(FILM_BYTES - RANGE_BYTES, first - 15 * RANGE_BYTES * Math.log(uniform()));
  for (let from = first; from <= last; from += RANGE_BYTES, time += SECONDS_PER_RANGE) {
    ask(from, RANGE_BYTES);
  }
}
const lines = rows.sort(([a], [b]) => a - b).map((row) => row.join());
process.stdout.write(`time,url,bytes,range\n${lines.join('\n')}\n`);
