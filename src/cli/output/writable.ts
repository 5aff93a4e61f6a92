import { access, constants, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '../../engine/core/input-error.js';

/** Refuses a file to be written before the work that it is to hold is done. */
export async function checkWritable(path: string, flag: string): Promise<void> {
  await access(dirname(path), constants.W_OK).catch(() => {
    throw InputError.at(flag, `${dirname(path)} is not a folder that can be written to`);
  });
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw InputError.at(flag, `${path} is a folder; give a file's name`);
}
