import { objectName, type RequestTrace } from '../core/trace.js';
import { pathStart, RANGE_MARK } from './object-names.js';

export interface FoundTokens {
  readonly dropParams: string[];
  readonly dropPath: number[];
}

/** The log is judged by this many runs of rows, spread over its length. */
const RUNS = 4;
const RUN_ROWS = 2500;
/** Most logs have nothing like a token, which far fewer rows show. */
const FIRST_RUN_ROWS = 100;
const MAX_NAME_LENGTH = 4000;
const JUDGED_LENGTH = 200;
const MAX_SUSPECTS = 24;

/** What signed URLs, sessions and players' reports call their parameters. */
const TOKEN_NAME =
  /token|sig(nature|ned)?$|hmac|^(exp|expires?|expiry|policy|key-?pair-?id|keyname|jwt|cmcd|nonce)$|^hdn(ts|tl|ea)$|session|^x-(amz|goog)-|^(auth|auth_key|wmsauthsign|md5|sid|_)$/i;
/** As in exp=…~hmac=…, or a JSON Web Token. */
const TOKEN_PART = /(hmac|token|sig|signature|exp|expires|hdnt[sl])(=|%3D)|^eyJ[\w-]{8,}\./i;
/** A date in seconds or finer, or a long run with digits in it, such as a hash. */
const OPAQUE = /^\d{9,}$|(?=[\w%+=-]{16})[a-z]*[\w%+=-]{0,12}\d/i;

/** The least share of objects that dropping must merge, and that a suspect must appear in. */
const MIN_SHARE = 0.05;
const MIN_MERGES = 5;
/** Responses of one object differ by their headers, where those are counted. */
const SIZE_TOLERANCE = 0.002;
const AGREEING = 0.75;

/** A query parameter by its name, or a part of the path by its number. */
type Place = string | number;

interface Url {
  readonly site: string;
  readonly parts: readonly (readonly [place: Place, value: string])[];
  size: number;
  requests: number;
}

/**
 * The query parameters and parts of the path that differ between requests for the same thing.
 * An id looks like a token too, so each suspect is tested: without it, URLs that become one must
 * have had one size.
 */
export function findTokens(trace: RequestTrace): FoundTokens {
  const isSuspect = suspectsAmong(sampleOf(trace, FIRST_RUN_ROWS)).length > 0;
  const urls = isSuspect ? sampleOf(trace, RUN_ROWS) : [];
  const suspects = suspectsAmong(urls);
  let dropped = suspects.filter(({ isNamed }) => isNamed).map(({ place }) => place);
  const others = suspects.filter(({ isNamed }) => !isNamed).map(({ place }) => place);
  // Tokens come in sets, such as a signature and its date, of which none merges URLs alone.
  const trials = [others, ...others.map((kept) => others.filter((place) => place !== kept))];
  const params = others.filter((place) => typeof place === 'string');
  const more = [...trials, params, ...others.map((place) => [place])].find(
    (places) => places.length > 0 && areTokens(urls, places, dropped),
  );
  const all = [...dropped, ...(more ?? [])];
  const isNeeded = (place: Place): boolean =>
    areTokens(
      urls,
      [place],
      all.filter((other) => other !== place),
    );
  dropped = all.filter((place) => dropped.includes(place) || isNeeded(place));
  if (dropped.length > 0) {
    const { merges, agreement } = merged(urls, dropped);
    if (merges < Math.max(MIN_MERGES, MIN_SHARE * urls.length) || agreement < 0.5) dropped = [];
  }
  return {
    dropParams: dropped.filter((place) => typeof place === 'string'),
    dropPath: dropped.filter((place) => typeof place === 'number').sort((a, b) => a - b),
  };
}

function sampleOf(trace: RequestTrace, runRows: number): Url[] {
  const { objects, sizes, nameBytes } = trace;
  if (!nameBytes) return [];
  const urls = new Map<number, Url>();
  const step = Math.max(runRows, Math.floor(objects.length / RUNS));
  for (let first = 0; first < objects.length; first += step) {
    for (let row = first; row < Math.min(objects.length, first + runRows); row++) {
      const url = urls.get(objects[row]) ?? parseUrl(objectName(trace, objects[row]));
      // A viewer who leaves gets less than the whole.
      url.size = Math.max(url.size, sizes[row]);
      url.requests++;
      urls.set(objects[row], url);
    }
  }
  return [...urls.values()];
}

const utf8 = new TextEncoder();

function parseUrl(name: string): Url {
  const [url, range = ''] = name.slice(0, MAX_NAME_LENGTH).split(RANGE_MARK);
  const query = url.includes('?') ? url.indexOf('?') : url.length;
  const start = url[0] === '/' ? 1 : pathStart(utf8.encode(url), 0, query);
  const folders = url.slice(start, query).split('/');
  const file = folders.pop() ?? '';
  const params = query < url.length ? url.slice(query + 1).split('&') : [];
  return {
    site: `${url.slice(0, start)} ${range}`,
    parts: [
      ...folders.map((value, index) => [index + 1, value] as const),
      [0, file],
      ...params.map(
        (param) => [param.split('=', 1)[0], param.slice(param.indexOf('=') + 1)] as const,
      ),
    ],
    size: 0,
    requests: 0,
  };
}

/** The places whose values vary, and that have a token's name or its looks. */
function suspectsAmong(urls: readonly Url[]): { place: Place; isNamed: boolean }[] {
  const valuesAt = new Map<Place, string[]>();
  for (const [place, value] of urls.flatMap(({ parts }) => parts)) {
    if (place !== 0) addTo(valuesAt, place, value);
  }
  const suspects = [...valuesAt].flatMap(([place, values]) => {
    if (values.length < MIN_SHARE * urls.length || new Set(values).size === 1) return [];
    const areMost = (looks: RegExp): boolean =>
      2 * values.filter((value) => looks.test(value.slice(0, JUDGED_LENGTH))).length >
      values.length;
    const isNamed = typeof place === 'string' ? TOKEN_NAME.test(place) : areMost(TOKEN_PART);
    return isNamed || areMost(OPAQUE) ? [{ place, isNamed }] : [];
  });
  return suspects.slice(0, MAX_SUSPECTS);
}

/** Whether places with no telling name are tokens, once the `known` ones are gone. */
function areTokens(urls: readonly Url[], places: Place[], known: Place[]): boolean {
  const all = [...known, ...places];
  const [before, after] = [merged(urls, known), merged(urls, all)];
  const merges = after.merges - before.merges;
  const agreeing = after.merges * after.agreement - before.merges * before.agreement;
  if (merges < MIN_MERGES || agreeing < AGREEING * merges) return false;
  // Sizes prove nothing where a stream's different segments have one size too.
  const neighbours = merged(after.firsts, all, (name) => name.replace(/\d+(?=\D*\d?$)/, ''));
  const values = new Set(urls.map((url) => nameOf(url, (place) => places.includes(place))));
  if (neighbours.merges > 0 && neighbours.agreement < 0.5) return true;
  if (new Set(after.firsts.map(({ size }) => size)).size > after.firsts.length / 2) {
    return after.firsts.length > 1;
  }
  // Then only a value that serves one URL, of several, is a token: a title's id serves many.
  const rarelyRepeated = urls.filter(({ requests }) => requests <= 2).length > 0.8 * urls.length;
  return rarelyRepeated && values.size > urls.length / 2 && after.firsts.length >= MIN_MERGES;
}

function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

function nameOf({ parts }: Url, keeps: (place: Place) => boolean): string {
  return parts.map(([place, value]) => (keeps(place) ? `/${value}` : '')).join('');
}

/** How many URLs join an earlier one when places are dropped, and the share that have its size. */
function merged(
  urls: readonly Url[],
  dropped: readonly Place[],
  blur = (name: string): string => name,
): { merges: number; agreement: number; firsts: Url[] } {
  const groups = new Map<string, Url[]>();
  for (const url of urls) {
    const name = url.site + blur(nameOf(url, (place) => !dropped.includes(place)));
    addTo(groups, name, url);
  }
  let agreeing = 0;
  for (const group of groups.values()) {
    const sizes = group.map(({ size }) => size).sort((a, b) => a - b);
    const usual = sizes[sizes.length >> 1];
    const tolerance = Math.max(SIZE_TOLERANCE * usual, Math.min(16, usual / 50));
    agreeing += sizes.filter((size) => Math.abs(size - usual) <= tolerance).length - 1;
  }
  const merges = urls.length - groups.size;
  return {
    merges,
    agreement: agreeing / (merges || 1),
    firsts: [...groups.values()].map(([first]) => first),
  };
}
