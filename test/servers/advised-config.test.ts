import { afterAll, expect, it } from 'vitest';
import { configOf } from '../../src/engine/advice/config/config.js';
import { freePort, HOST, pathFor, Rig } from './rig.js';

const rig = new Rig(0);
afterAll(async () => {
  await rig.stop();
  rig.remove();
});

const configFor = (edge: object) =>
  configOf({
    settings: { origin: {}, edge: { cacheSize: 5e7, collapse: true, ...edge } },
    longer: [{ match: '/**/seg*.ts', maxAge: 86_400 }],
    cacheKey: { dropParams: ['auth.token', 'exp'], dropPath: [4] },
    meanObjectBytes: 1e6,
  });

/** One file under two sets of tokens, and then another rendition of it. */
const asks = (setUp: string, maxAge: number, name: string) =>
  [
    `aaa/${name}?auth.token=1&q=hd&exp=5`,
    `bbb/${name}?auth.token=2&q=hd&exp=6`,
    `bbb/${name}?auth.token=2&q=sd&exp=6`,
  ].map((rest) => ({ time: 0, path: pathFor(setUp, maxAge, 100, rest) }));

it('writes lines that real servers take, and that key and keep files as the advice says', async () => {
  const origin = await rig.startOrigin();
  const [nginx, varnish] = [await freePort(), await freePort()];
  const pass = `proxy_pass http://${HOST}:${origin};`;
  const settings = {
    server: 'nginx',
    inactive: 86_400,
    useStale: true,
    revalidate: true,
    sliceSize: 2 ** 18,
  };
  // As an operator would: a folder of their own, and their own server and origin.
  const http = configFor(settings)
    .replace('/var/cache/nginx/', '')
    .replace('server {', `server { listen ${HOST}:${nginx}; location / { ${pass} }`)
    .replace('proxy_ignore_headers', `${pass} $&`);
  await rig.startNginx(await freePort(), {}, http);
  const backend = `vcl 4.1; backend origin { .host = "${HOST}"; .port = "${origin}"; }`;
  await rig.startVarnish(varnish, `${backend}\n${configFor({ server: 'varnish', grace: 0 })}`);

  for (const [name, port] of Object.entries({ nginx, varnish })) {
    const all = [
      ...asks(`${name}-key`, 3600, 'a.mp4'),
      ...asks(`${name}-longer`, 0, 'seg1.ts'),
      ...asks(`${name}-live`, 0, 'a.m3u8'),
    ];
    for (const ask of all) await rig.drive(port, [ask]);
    expect(['key', 'longer', 'live'].map((part) => rig.counts[`${name}-${part}`].requests)).toEqual(
      [2, 2, 3],
    );
  }
}, 120_000);
