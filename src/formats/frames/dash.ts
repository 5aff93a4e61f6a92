import type { Format } from '../format.js';
import { LADDER_OPTIONS } from './ladder.js';

export const dash: Format = {
  options: LADDER_OPTIONS,
  detect: ({ text }) => /^\s*</.test(text) && /<(\w{1,20}:)?MPD[\s>]/.test(text),
  read: async (input) => (await import('./dash-manifest.js')).readManifest(input),
};
