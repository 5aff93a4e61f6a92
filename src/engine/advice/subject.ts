import { InputError } from '../core/input-error.js';
import type { RequestTrace } from '../core/trace.js';
import { SERVERS } from '../http/servers/registry.js';
import { storedBytes, type Server } from '../http/servers/server.js';
import type { PreparedLog } from '../models/cdn/log/prepared-log.js';
import { MAX_CACHES } from '../models/cdn/tier-params.js';
import { findTokens } from '../workload/find-tokens.js';
import { hasTokens } from '../workload/object-names.js';
import { Bench } from './bench.js';
import { FileKinds } from './file-kinds.js';
import { withOrigin, type Settings } from './settings.js';

/** Half of the shortest segments in common use, as servers set it for a live playlist. */
const ASSUMED_LIFETIME = 1;

/** A log, and what can be told of it before any run. */
export class Subject {
  readonly bench: Bench;
  readonly server: Server;
  /** The log without its tokens. */
  readonly prepared: PreparedLog;
  readonly kinds: FileKinds;
  /** Seconds. */
  readonly span: number;
  readonly edges: number;
  /** In a cache, in bytes: the largest file, the mean one, and all those of the whole log. */
  readonly fileBytes: { largest: number; mean: number; all: number };

  constructor(log: RequestTrace, serverName: string | undefined, beforeRun?: () => void) {
    const tokens = findTokens(log);
    this.bench = new Bench(log, hasTokens(tokens) ? tokens : undefined, beforeRun);
    this.server = SERVERS[serverName ?? log.server ?? 'ideal'];
    this.prepared = this.bench.prepared(log, this.bench.tokens);
    this.kinds = new FileKinds(this.prepared);
    const { arrivals, rowsByEdge, files } = this.prepared;
    this.span = arrivals[arrivals.length - 1];
    this.edges = Math.max(1, rowsByEdge.length);
    if (this.edges > MAX_CACHES) {
      throw InputError.at('trace', `names over ${MAX_CACHES} edges; check its edge column`);
    }
    let [largest, all] = [0, 0];
    for (const size of files.sizes) {
      const bytes = size > 0 ? storedBytes(this.server, size) : 0;
      largest = Math.max(largest, bytes);
      all += bytes;
    }
    this.fileBytes = { largest, mean: all / files.sizes.length, all: all / log.sampleRate };
  }

  /** The server as it comes, with no limit on its size. */
  get untouched(): Settings {
    return {
      cacheKey: this.bench.tokens,
      origin: { fetchTime: Number((this.prepared.missTime ?? 0).toPrecision(3)) },
      edge: { server: this.server.name, caches: this.edges > 1 ? this.edges : undefined },
    };
  }

  /** Marks the files that change. With `assume`, a playlist that has no short lifetime is given one. */
  withChangingFiles(settings: Settings, assume: boolean): Settings {
    const { rules = [], maxAge } = settings.origin;
    const marked = this.kinds.kinds.flatMap(({ glob, changes, isPlaylist, loggedLifetime }) => {
      const rule = rules.find(({ match }) => match === glob);
      const own = typeof rule?.maxAge === 'number' ? rule.maxAge : Infinity;
      // A playlist that expires sooner than all else is a live one.
      if (!glob || !(changes || (isPlaylist && own < (maxAge ?? Infinity)))) return rule ?? [];
      const lifetime = Math.min(own, maxAge ?? Infinity, loggedLifetime ?? Infinity);
      const isAssumed = assume && isPlaylist && lifetime === Infinity;
      return { match: glob, maxAge: isAssumed ? ASSUMED_LIFETIME : rule?.maxAge, changes: true };
    });
    return withOrigin(settings, { rules: marked.length > 0 ? marked : undefined });
  }
}
