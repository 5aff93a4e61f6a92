import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, it } from 'vitest';
import { zip } from '../src/formats/archives.testing.js';
import { ADMIN_KEY } from './support/api.js';
import { Reelsim, scratchFolder } from './support/reelsim.js';
import { useService } from './support/stack.js';

// Merged, the objects come as a, b, a, b, so one place never hits. File by file, half would.
const A = 'time,url,bytes\n1,a,10\n3,a,10\n';
const B = gzipSync('bytes;url;time\n20;b;2\n20;b;4\n');

const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, 'night'));
writeFileSync(join(folder, 'night/a "1".csv'), A);
writeFileSync(join(folder, 'night/b.gz'), B);
writeFileSync(join(folder, 'night/empty.log'), '');

const service = useService([], { REELSIM_MAX_UPLOAD_SIZE: '1MB' });

async function piped(args: string[], input: Buffer) {
  const run = new Reelsim(args, { REELSIM_URL: service.api.url, REELSIM_API_KEY: ADMIN_KEY });
  run.child.stdin.on('error', () => undefined).end(input);
  expect([await run.exited, run.stderr]).toEqual([0, expect.any(String)]);
  return JSON.parse(run.stdout);
}

it('inspects a file together with standard input', async () => {
  const { summary } = await piped(
    ['inspect', join(folder, 'night/b.gz'), '-', '--json'],
    zip({ A }),
  );
  expect(summary).toMatchObject({ requests: 4, objects: 2, bytes: 60, duration: 3 });
});

it.each(['run', 'submit'])('%s takes a folder, a list and standard input', async (command) => {
  const path = join(folder, 'scenario.json');
  const traces = [{ file: 'night' }, { file: ['night/a "1".csv', '-'] }];
  const sweep = { 'workload.trace': traces, cacheObjects: [1, 2] };
  writeFileSync(path, JSON.stringify({ model: 'replay', sweep }));
  const { points } = await piped([command, path, '--json'], B);
  expect(points.map(({ metrics }) => metrics.hits.mean)).toEqual([0, 2, 0, 2]);
});

it('takes the files of a form as one trace, passing over what is no log', async () => {
  const { body } = await service.api
    .post('/v1/traces?name=night')
    .attach('file', Buffer.from('Dear reader,\n'.repeat(40_000)), 'README')
    .attach('file', Buffer.from(`${A}soon,c,1\n`), 'å.csv')
    .attach('more', zip({ B }), 'b.zip')
    .expect(201);
  expect(body.summary).toMatchObject({
    requests: 4,
    understood: { files: 2 },
    badLines: [{ file: 'å.csv', line: 4 }],
    warnings: [expect.stringMatching(/left out.*README/)],
  });
});

it('refuses a form with a cut file, a form that is cut, and one that is too large in all', async () => {
  const post = () => service.api.post('/v1/traces?name=bad');
  const cut = post().attach('file', Buffer.from(A), 'a').attach('file', B.subarray(0, 20), 'b.gz');
  await cut.expect(400, /truncated.*\(in b.gz\)/);
  const part = `--x\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\n${A}\r\n`;
  const form = () => post().type('multipart/form-data; boundary=x');
  await form()
    .send(`${part}--x\r\n`)
    .expect(400, /the form is malformed/);
  await form()
    .send(part + part)
    .expect(400, /the form is malformed/);
  // Written in pieces, so that no length is announced.
  const endless = form();
  endless.write(`${part}--x--\r\n`);
  endless.write('.'.repeat(1_100_000));
  await endless.expect(413, /REELSIM_MAX_UPLOAD_SIZE/);
  expect((await service.api.read('/v1/traces?name=bad')).items).toEqual([]);
});
