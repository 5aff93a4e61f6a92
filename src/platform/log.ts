import type { LoggerService } from '@nestjs/common';
import { destination, pino, stdTimeFunctions, type Logger } from 'pino';

/** One JSON object a line, on standard error. */
export class Log {
  readonly pino: Logger;

  constructor(level: string) {
    const formatters = { level: (label: string): object => ({ level: label }) };
    const options = { level, formatters, timestamp: stdTimeFunctions.isoTime };
    this.pino = pino(options, destination({ fd: 2, sync: true }));
  }

  info(message: string, fields: object = {}): void {
    this.pino.info(fields, message);
  }

  warn(message: string, fields: object = {}): void {
    this.pino.warn(fields, message);
  }

  /** Warns of a cause, but not twice in a minute: an outage raises the same one over and over. */
  occasionally(message: string): (cause: string) => void {
    const recent = new Set<string>();
    return (cause) => {
      if (recent.has(cause)) return;
      recent.add(cause);
      setTimeout(() => recent.delete(cause), 60_000).unref();
      this.warn(message, { cause });
    };
  }

  error(message: string, error: unknown): void {
    this.pino.error({ err: error }, message);
  }

  /** For Nest's own messages, most of which only list routes. */
  forNest(): LoggerService {
    return {
      log: (message) => this.pino.debug(String(message)),
      warn: (message) => this.warn(String(message)),
      error: (message) => this.pino.error(message),
    };
  }
}
