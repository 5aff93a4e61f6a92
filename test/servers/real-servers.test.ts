import { afterAll, beforeAll, expect, it } from 'vitest';
import { Random } from '../../src/engine/core/random.js';
import { runLocally } from '../support/samples.js';
import { freePort, HOST, NGINX_LOG_FORMAT, pathFor, Rig } from './rig.js';
import type { Answer, Ask } from './rig.js';

const SECONDS = 20;
const RATE = 10;
const FETCH_TIME = 0.7;

/** Where the machine is too busy to keep time, all is played again this many times as slowly. */
const PACES = [1, 2, 4, 8];

/** Poisson requests, whose paths `choose` draws. */
function asks(seed: string, choose: (random: Random, time: number) => Omit<Ask, 'time'>): Ask[] {
  const random = new Random(seed);
  const all = [];
  for (let time = 0; time < SECONDS; time += random.exponential(1 / RATE)) {
    all.push({ time, ...choose(random, time) });
  }
  return all;
}

const skewed = (random: Random, count: number) => Math.floor(count * random.uniform() ** 2);

/** A playlist that lives a second, and a new segment every two. */
const live = (name: string) => (pace: number) =>
  asks('live', (random, time) => ({
    path: random.chance(0.4)
      ? pathFor(name, pace, 300, `${random.below(2)}.m3u8`)
      : pathFor(name, 3600, 20_000, Math.floor(time / 2)),
  }));

const catalogue = (name: string, maxAge: number, count: number) => (pace: number) =>
  asks(name, (random) => ({ path: pathFor(name, maxAge * pace, 10_000, skewed(random, count)) }));

const ranges = (name: string) => () =>
  asks(name, (random) => {
    const from = random.below(36) * 10_000;
    const path = pathFor(name, 3600, 400_000, skewed(random, 6));
    return { path, range: `bytes=${from}-${from + 39_999}` };
  });

const nginx = (more = {}) => ({ server: 'nginx', ...more });
const varnish = { server: 'varnish' };
const LOCK = 'proxy_cache_lock on;';
const SLICE = 'slice 64k; proxy_cache_key $uri$slice_range; proxy_set_header Range $slice_range;';

/** Each has nginx's lines for it, the same as parameters, and its requests. */
const SET_UPS = {
  plain: { lines: '', edge: nginx(), asks: live('plain') },
  lock: { lines: LOCK, edge: nginx({ collapse: true }), asks: live('lock') },
  stale: {
    lines: `${LOCK} proxy_cache_use_stale updating;`,
    edge: nginx({ collapse: true, useStale: true }),
    asks: live('stale'),
  },
  uses: {
    lines: 'proxy_cache_min_uses 3; proxy_cache_revalidate on;',
    edge: nginx({ minUses: 3, revalidate: true }),
    asks: catalogue('uses', 3, 20),
  },
  slices: { lines: SLICE, edge: nginx({ sliceSize: '64KiB' }), asks: ranges('slices') },
  nv: { lines: '', edge: nginx(), shield: varnish, asks: catalogue('nv', 3, 12) },
  vn: { lines: '', edge: varnish, shield: nginx(), asks: catalogue('vn', 3, 12) },
  vv: { lines: '', edge: varnish, shield: varnish, asks: catalogue('vv', 3, 12) },
};

const vcl = (ports: Record<'origin' | 'nginx' | 'varnish', number>) => `
  vcl 4.1;
  ${Object.entries(ports)
    .map(([name, port]) => `backend to_${name} { .host = "${HOST}"; .port = "${port}"; }`)
    .join('\n')}
  sub vcl_recv {
    if (req.url ~ "^/vn/") { set req.backend_hint = to_nginx; }
    elsif (req.url ~ "^/vv/" && !req.http.X-Shield) { set req.backend_hint = to_varnish; }
  }
  sub vcl_hash { hash_data(req.http.X-Shield); }
  sub vcl_backend_fetch { set bereq.http.X-Shield = "1"; }
  sub vcl_deliver {
    if (obj.hits > 0) { set resp.http.X-Cache = "HIT"; } else { set resp.http.X-Cache = "MISS"; }
  }`;

let rig: Rig;
let pace: number;
const answers: Record<string, Answer[]> = {};

async function playAll() {
  const origin = await rig.startOrigin();
  const ports = { origin, nginx: await freePort(), varnish: await freePort() };
  const locations = Object.entries(SET_UPS).map(([name, { lines }]) => {
    return [name, `${lines} proxy_pass http://${HOST}:${name === 'nv' ? ports.varnish : origin};`];
  });
  await rig.startNginx(ports.nginx, Object.fromEntries(locations));
  await rig.startVarnish(ports.varnish, vcl(ports));
  await rig.drive(ports.varnish, [{ time: 0, path: pathFor('ready', 1, 1, 0) }]);
  const driven = Object.entries(SET_UPS).map(async ([name, { edge, asks }]) => {
    const paced = asks(pace).map((ask) => ({ ...ask, time: ask.time * pace }));
    answers[name] = await rig.drive(edge === varnish ? ports.varnish : ports.nginx, paced);
  });
  await Promise.all(driven);
}

/** Judged without the model: where nothing waits at a lock, a response takes one fetch or none. */
function keptTime() {
  const all = ['plain', 'uses', 'vv'].flatMap((name) => answers[name]);
  const late = all.filter(({ seconds }) => seconds > 1.2 * rig.fetchTime);
  return late.length < 0.03 * all.length;
}

beforeAll(async () => {
  for (pace of PACES) {
    rig?.remove();
    rig = new Rig(FETCH_TIME * pace);
    await playAll().finally(() => rig.stop());
    if (keptTime()) return;
  }
  throw new Error('this machine is too busy to time a server');
}, 600_000);

afterAll(() => rig.remove());

/** nginx writes its own log. For Varnish, the client writes down what it was told. */
function logOf(name: string, server: string) {
  if (server === 'nginx') return { text: rig.nginxLog(name), logFormat: NGINX_LOG_FORMAT };
  const rows = answers[name].map(({ began, path, bytes, headers }) =>
    [began, path, bytes, headers['x-cache']].join(),
  );
  return { text: ['time,url,bytes,cache_status', ...rows].join('\n') };
}

it.each(Object.entries(SET_UPS))('reproduces the real servers: %s', async (name, setUp) => {
  const { lines, asks, ...tiers } = setUp;
  const { text, ...options } = logOf(name, tiers.edge.server);
  const rules = [pace, 3 * pace].map((maxAge) => ({ match: `/*/${maxAge}/**`, maxAge }));
  const params = {
    workload: { trace: { file: 'access.log', ...options } },
    origin: { fetchTime: rig.fetchTime, rules },
    ...tiers,
  };
  const [{ metrics }] = await runLocally({ model: 'cdn', params }, { 'access.log': text });
  const of = (metric: string) => metrics[metric].mean;
  const counted = rig.counts[name];

  // Fetches vary a little, which moves some rows. The rules of `ideal` agree on less than 0.9.
  expect(of('requests')).toBe(asks(pace).length);
  expect(Math.abs(of('hitRatio') - of('loggedHitRatio'))).toBeLessThan(0.05);
  expect(of('agreement')).toBeGreaterThan(0.92);
  expect(Math.abs(of('originRequests') / counted.requests - 1)).toBeLessThan(0.12);
  expect(Math.abs(of('originBytes') / counted.bytes - 1)).toBeLessThan(0.12);
});
