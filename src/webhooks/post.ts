import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import http from 'node:http';
import https from 'node:https';
import { InputError } from '../engine/core/input-error.js';
import { withDeadline } from '../platform/deadline.js';
import { PACKAGE_VERSION } from '../platform/package-info.js';
import { refusalOf } from './address-rule.js';

const LOOKUP_MS = 4000;
const ANSWER_MS = 10_000;

/** The longest that `post` takes. */
export const POST_MS = LOOKUP_MS + ANSWER_MS;

/** The addresses of a URL's host. Throws an InputError if the rule refuses them. */
export async function checkedAddresses(url: URL, allowed: string[]): Promise<LookupAddress[]> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const found = await withDeadline(lookup(host, { all: true }), LOOKUP_MS, 'the name server');
  const addresses = found.map(({ address }) => address);
  const refusal = refusalOf(url, addresses, allowed);
  if (refusal) throw InputError.at('url', refusal);
  return found;
}

/** Sends JSON and gives the status of the answer. It follows no redirect, and reads no body. */
export async function post(
  url: URL,
  { headers, body }: { headers: Record<string, string>; body: string },
  allowed: string[],
): Promise<number> {
  const addresses = await checkedAddresses(url, allowed);
  const signal = AbortSignal.timeout(ANSWER_MS);
  const request = (url.protocol === 'https:' ? https : http).request(url, {
    method: 'POST',
    headers: {
      ...headers,
      'content-type': 'application/json',
      'user-agent': `Reelsim/${PACKAGE_VERSION}`,
    },
    signal,
    agent: false,
    // The very addresses that were checked: a second lookup might give others.
    lookup: (_, { all }, done) =>
      all ? done(null, addresses) : done(null, addresses[0].address, addresses[0].family),
  });
  return new Promise<number>((resolve, reject) => {
    const fail = ({ message, code }: NodeJS.ErrnoException): void =>
      reject(new Error(signal.aborted ? `no answer in ${ANSWER_MS / 1000} s` : message || code));
    request.on('response', ({ statusCode = 0 }) => resolve(statusCode));
    request.on('error', fail).on('close', () => fail(new Error('closed without an answer')));
    request.end(body);
  }).finally(() => request.destroy());
}
