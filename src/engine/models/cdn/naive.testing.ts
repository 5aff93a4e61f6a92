// The rules of docs/models/cdn.md once more, with plain maps, callbacks and timers that really fire.

export interface NaiveTier {
  server?: 'ideal' | 'nginx' | 'varnish';
  caches?: number;
  cacheSize?: number;
  inactive?: number;
  minUses?: number;
  collapse?: boolean;
  useStale?: boolean;
  grace?: number;
  revalidate?: boolean;
  sliceSize?: number;
  evictEvery?: number;
  latency?: number;
  /** A cache, numbered from 1, that is emptied in no time. */
  wipe?: { at: number; id: number };
}

export interface NaiveFile {
  size: number;
  lifetime: number;
  changes: boolean;
}

export interface NaiveRequest {
  time: number;
  file: number;
  from: number;
  to: number;
  client: number;
  conditional?: boolean;
}

type Response = { outcome: string; age: number; found: boolean };
type Reply = (response: Response) => void;
type Copy = { size: number; born: number; expires: number; age: number; used: number };
type Fetch = { began: number; waiters: Reply[] };

const HITS = ['hit', 'stale', 'collapsed'];
const DEFAULTS = {
  ideal: {},
  nginx: { inactive: 600, evictEvery: 10 },
  varnish: { collapse: true, grace: 10, revalidate: true },
};

/** Each request's outcome at the edge, with any miss as "miss", and what went further. */
export function playNaively(
  tiers: NaiveTier[],
  files: NaiveFile[],
  requests: NaiveRequest[],
  { fetchTime = 0, copyDown = false, phase = 0 },
) {
  let now = 0;
  const timers: { time: number; run: () => void }[] = [];
  const at = (time: number, run: () => void) => {
    timers.splice(timers.findLastIndex((timer) => timer.time <= time) + 1, 0, { time, run });
  };
  const after = (delay: number, run: () => void) => (delay > 0 ? at(now + delay, run) : run());
  const runUntil = (time: number) => {
    while (timers.length > 0 && timers[0].time <= time) {
      now = timers[0].time;
      timers.shift()?.run();
    }
    now = time;
  };
  const totals = { originRequests: 0, originBytes: 0, hitsByTier: tiers.map(() => 0) };
  const end = requests[requests.length - 1].time + 100;

  function ask(depth: number, request: NaiveRequest, reply: Reply) {
    if (depth === tiers.length) {
      totals.originRequests++;
      if (!request.conditional || files[request.file].changes) {
        totals.originBytes += request.to - request.from;
      }
      return after(fetchTime, () => reply({ outcome: 'hit', age: 0, found: true }));
    }
    const index = request.client % (tiers[depth].caches ?? 1);
    (caches[depth][index] ??= cache(depth, index))(request, (response) => {
      if (HITS.includes(response.outcome)) totals.hitsByTier[depth]++;
      after(tiers[depth].latency ?? 0, () => reply(response));
    });
  }

  function cache(depth: number, index: number) {
    const { server = 'ideal' } = tiers[depth];
    const set: NaiveTier = { ...DEFAULTS[server], ...tiers[depth] };
    const { cacheSize = Infinity, inactive = Infinity, grace = 0, evictEvery = 0 } = set;
    const copies = new Map<string, Copy>();
    const fetches = new Map<string, Fetch>();
    const counts = new Map<string, { uses: number; last: number }>();
    const isNginx = server === 'nginx';

    const tidy = () => {
      for (const [key, { used, expires }] of copies) {
        const isPastGrace = server === 'varnish' && expires + grace <= now;
        if (used + inactive <= now || isPastGrace) copies.delete(key);
      }
    };
    const evictTo = (size: number) => {
      while ([...copies.values()].reduce((sum, copy) => sum + copy.size, 0) > size) {
        const [key, { used }] = [...copies][0];
        copies.delete(key);
        for (const [other, { last }] of counts) if (isNginx && last <= used) counts.delete(other);
      }
    };
    const sweep = () => {
      tidy();
      evictTo(cacheSize);
      if (now < end) after(evictEvery, sweep);
    };
    if (evictEvery > 0) after(evictEvery, sweep);

    function keep(key: string, bytes: number, life: number, age: number, mayInsert: boolean) {
      const left = isNginx ? life : life - age;
      const expires = isNginx ? Math.floor(now + phase) + Math.floor(life) + 1 - phase : now + left;
      const isOfUse = server === 'ideal' && (set.revalidate || set.useStale || grace > 0);
      if (left <= 0 && !isOfUse) return void copies.delete(key);
      const held = copies.get(key);
      if (held) return void Object.assign(held, { born: now - age, expires, age });
      const stored = server === 'ideal' ? bytes : bytes + 500;
      const size = isNginx ? Math.ceil(stored / 4096) * 4096 : stored;
      if (!mayInsert || size > cacheSize) return;
      if (evictEvery === 0) evictTo(cacheSize - size);
      copies.set(key, { size, born: now - age, expires, age, used: now });
      const count = counts.get(key);
      if (count) count.last = now;
    }

    function fetch(key: string, slice: NaiveRequest, stores: boolean, reply?: Reply) {
      const own: Fetch = { began: now, waiters: [] };
      if (stores) fetches.set(key, own);
      const conditional = set.revalidate && copies.has(key);
      ask(depth + 1, { ...slice, client: index, conditional }, ({ age, found }) => {
        if (fetches.get(key) === own) fetches.delete(key);
        tidy();
        const life = files[slice.file].lifetime;
        if (stores) keep(key, slice.to - slice.from, life, age, found || !copyDown);
        reply?.({ outcome: 'miss', age, found: false });
        for (const waiter of own.waiters) waiter({ outcome: 'collapsed', age, found: true });
      });
    }

    function count(key: string) {
      const copy = copies.get(key);
      if (copy && server === 'varnish' && now - copy.used < 2) return;
      const before = counts.get(key);
      const uses = before && before.last + inactive > now ? before.uses : 0;
      counts.set(key, { uses: uses + (copy ? 0 : 1), last: now });
      if (!copy) return;
      copies.delete(key);
      copies.set(key, { ...copy, used: now });
    }

    function serveSlice(slice: NaiveRequest, reply: Reply, polls = 0): void {
      const key = `${slice.file}@${slice.from}`;
      tidy();
      if (polls === 0) count(key);
      const [copy, underWay] = [copies.get(key), fetches.get(key)];
      if (copy && (now < copy.expires + grace || (underWay && set.useStale))) {
        const held = now - copy.born;
        const age = { ideal: held, varnish: Math.floor(held), nginx: copy.age }[server];
        const isFresh = now < copy.expires;
        if (!isFresh && !underWay) fetch(key, slice, true);
        const outcome = isFresh ? (polls > 0 ? 'collapsed' : 'hit') : 'stale';
        return reply({ outcome, age: copy.expires === Infinity ? 0 : age, found: true });
      }
      const isWanted = !!copy || (counts.get(key)?.uses ?? 1) >= (set.minUses ?? 1);
      const isShareable = server === 'ideal' || files[slice.file].lifetime > 0;
      if (!underWay || !set.collapse || !isShareable || (isNginx && copy)) {
        return fetch(key, slice, isWanted, reply);
      }
      if (!isNginx) return void underWay.waiters.push(reply);
      if (polls === 10) return fetch(key, slice, false, reply);
      if (now >= underWay.began + 5) return fetch(key, slice, true, reply);
      after(0.5, () => serveSlice(slice, reply, polls + 1));
    }

    return (request: NaiveRequest, reply: Reply) => {
      const { size } = files[request.file];
      const { sliceSize = size } = set;
      const parts: Response[] = [];
      const next = (from: number): void => {
        if (from < request.to) {
          return serveSlice({ ...request, from, to: Math.min(size, from + sliceSize) }, (part) => {
            parts.push(part);
            next(from + sliceSize);
          });
        }
        const outcomes = parts.map(({ outcome }) => outcome);
        const worst = ['miss', 'collapsed', 'stale', 'hit'].find((one) => outcomes.includes(one));
        reply({
          outcome: (isNginx ? outcomes[0] : worst) ?? '',
          age: Math.max(...parts.map(({ age }) => age)),
          found: parts.every(({ found }) => found),
        });
      };
      next(request.from - (request.from % sliceSize));
    };
  }

  const caches = tiers.map((): (ReturnType<typeof cache> | undefined)[] => []);
  tiers.forEach(
    ({ wipe }, depth) => wipe && at(wipe.at, () => (caches[depth][wipe.id - 1] = undefined)),
  );
  const outcomes: string[] = [];
  requests.forEach((request, row) => {
    runUntil(request.time);
    ask(0, request, ({ outcome }) => (outcomes[row] = outcome));
  });
  runUntil(Infinity);
  return { outcomes, ...totals };
}
