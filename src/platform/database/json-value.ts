import { Prisma, type Transaction } from './database.js';

/** Prisma copies a value several times on its way, all on the main thread. */
const PIECE_LENGTH = 2_000_000;

/**
 * Sends JSON text ahead in pieces, and gives the SQL for its value in this transaction.
 * `name` is a word that tells it from the others that the transaction still needs.
 */
export async function jsonValue(
  transaction: Transaction,
  name: string,
  text: string,
): Promise<Prisma.Sql> {
  if (text.length <= PIECE_LENGTH) return Prisma.sql`${text}::json`;
  const pieces: Prisma.Sql[] = [];
  for (let start = 0, end: number; start < text.length; start = end) {
    end = start + PIECE_LENGTH;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    const setting = `reelsim.${name}_${pieces.length}`;
    await transaction.$executeRaw`SELECT FROM set_config(${setting}, ${text.slice(start, end)}, true)`;
    pieces.push(Prisma.sql`current_setting(${setting})`);
  }
  return Prisma.sql`concat(${Prisma.join(pieces)})::json`;
}
