import * as all from './all.js';
import type { Server } from './server.js';

export const SERVERS: Readonly<Record<string, Server>> = Object.fromEntries(
  Object.values(all).map((server) => [server.name, server]),
);
