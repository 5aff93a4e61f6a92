import { InputError } from '../../../engine/core/input-error.js';

/** The directives of Apache and varnishncsa, as nginx would name them. */
const NAMES: Record<string, string> = {
  ...{ a: 'remote_addr', h: 'remote_host', u: 'remote_user', v: 'vhost', V: 'vhost' },
  ...{ r: 'request', m: 'request_method', U: 'uri', q: 'args', s: 'status' },
  ...{ b: 'body_bytes_sent', B: 'body_bytes_sent', O: 'bytes_sent', I: 'request_length' },
  ...{ D: 'request_time_us', T: 'request_time_s', t: 'time_local', '%': '%' },
};

const TIMES: Record<string, string> = {
  ...{ sec: 'epoch', msec: 'time_ms', usec: 'time_us' },
  ...{ msec_frac: 'time_fraction', usec_frac: 'time_fraction' },
};

export const DIRECTIVE = /%(?:!?[\d,]{3,40})?[<>]?(?:\{([^}]*)\})?[<>]?(\^t[io]|[a-zA-Z%])/g;

/** What a directive such as %b or %{Range}i holds. `when` is that of a time, if it is stated. */
export function directiveField(
  letter: string,
  argument: string | undefined,
): { name: string; blanks?: number; when?: 'start' | 'end' } {
  if (argument === undefined) return { name: NAMES[letter] ?? `%${letter}` };
  const word = argument.toLowerCase().replace(/[^a-z\d]+/g, '_');
  if (letter === 'i') return { name: `http_${word}` };
  if (letter === 'o') return { name: `sent_http_${word}` };
  if (letter === 'T') return { name: `request_time_${word}` };
  if (letter === 't') return timeField(argument);
  // Apache's own words for it are "cache hit" and "cache miss: why".
  return { name: 'ah'.includes(letter) ? NAMES[letter] : word.replace(/^vcl_log_/, '') };
}

function timeField(argument: string): ReturnType<typeof directiveField> {
  const [, edge, style = argument] = /^(begin|end)(?::|$)(.*)/s.exec(argument) ?? [];
  const when = edge ? ({ begin: 'start', end: 'end' } as const)[edge as 'begin'] : undefined;
  if (style === '') throw InputError.at('logFormat', `give %{${argument}}t a format, or use %t`);
  const name = TIMES[style] ?? (/%f|%L/.test(style) ? 'time_fine' : 'time_text');
  return { name, blanks: style.split(' ').length - 1, when };
}
