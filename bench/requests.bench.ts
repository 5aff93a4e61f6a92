// How long the costliest requests hold the API's main thread, in processor time. Linux only.
import { rmSync } from 'node:fs';
import { ADMIN_KEY, Api } from '../test/support/api.js';
import { heavyAnswers, heavyBodies, longestHold, WATCHED } from '../test/support/heavy-requests.js';
import { Reelsim, scratchFolder } from '../test/support/reelsim.js';
import { report } from './harness.js';

const folder = scratchFolder();
const env = { ...WATCHED, REELSIM_DATA_DIR: folder, REELSIM_ADMIN_KEY: ADMIN_KEY };
const server = new Reelsim(['serve'], env);

try {
  const api = new Api(await server.url());
  await longestHold(server);
  for (const [name, send] of Object.entries({
    ...heavyBodies(api, 15),
    ...heavyAnswers(api, 15),
  })) {
    await send();
    report({ name, value: await longestHold(server), unit: 'ms', atMost: 250 });
  }
} finally {
  await server.stop();
  rmSync(folder, { recursive: true });
}
