import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { cleanEnv, ROOT } from './reelsim.js';

/** No tool may call home. */
const QUIET = { REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true', NO_COLOR: '1' };

/** Runs one of the project's development tools in a folder. */
export const tool = (name: string, args: string[], cwd: string) =>
  execute(join(ROOT, 'node_modules', '.bin', name), args, cwd);

export const node = (args: string[], cwd: string) => execute(process.execPath, args, cwd);

function execute(program: string, args: string[], cwd: string) {
  return new Promise<{ failed: boolean; stdout: string; output: string }>((resolve) => {
    execFile(program, args, { cwd, env: { ...cleanEnv, ...QUIET } }, (error, stdout, stderr) =>
      resolve({ failed: error !== null, stdout, output: stdout + stderr }),
    );
  });
}

/** What the type checker says of a user's program: nothing, if all is well. */
export async function typeErrors(file: string, cwd: string, ...more: string[]) {
  const flags = ['--ignoreConfig', '--noEmit', '--strict', '--module', 'nodenext'];
  const { failed, output } = await tool('tsc', [...flags, ...more, file], cwd);
  return failed ? output || 'it failed' : '';
}
