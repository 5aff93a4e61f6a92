import { InputError } from '../../engine/core/input-error.js';
import { BITS_PER_BYTE } from '../../engine/core/units.js';
import { sum } from '../../engine/statistics/summary.js';
import type { Format, Gathering, Reading } from '../format.js';
import type { ReadContext } from '../trace-input.js';
import { Playlist, type Variant } from './hls-playlist.js';
import { checkCounts, LADDER_OPTIONS, ladderOf, switchable } from './ladder.js';

/** A master playlist, media playlists, or both. Only the files that were given are read. */
export const hls: Format = {
  options: LADDER_OPTIONS,
  detect: ({ lines }) => lines.slice(0, 10).some(({ text }) => text.startsWith('#EXTM3U')),
  async read(input) {
    const playlists = input.earlier instanceof Playlists ? input.earlier : new Playlists(input);
    playlists.add(input.report.file ?? '', await Playlist.read(input));
    return playlists;
  },
};

class Playlists implements Gathering {
  private master?: Playlist;
  private readonly media: { name: string; playlist: Playlist }[] = [];
  private segments = 0;

  constructor(private readonly context: ReadContext) {}

  add(name: string, playlist: Playlist): void {
    if (playlist.isMaster) {
      if (this.master)
        throw InputError.at('', 'a ladder has one master playlist, and this is a second');
      this.master = playlist;
    } else if (playlist.lengths.length > 0) this.media.push({ name, playlist });
    else throw InputError.at('', 'the playlist has no segments and no variants');
    checkCounts(this.media.length, 0);
    checkCounts(1, (this.segments += playlist.lengths.length));
  }

  finish(): Reading {
    const { context, master } = this;
    const renditions = switchable(master ? this.listed(master) : this.measured(), context);
    const playlists = renditions.flatMap(({ playlist }) => playlist ?? []);
    const lengths = playlists.at(-1)?.lengths;
    if (playlists.some((playlist) => playlist.lengths.length !== lengths?.length)) {
      context.report.warn(
        'the playlists differ in their numbers of segments, so some sizes follow from the bit rates',
      );
    }
    if (this.media.length > 0 && !lengths) {
      context.report.warn('no other playlist has a name that the master lists, so none was used');
    }
    const sized = renditions.map((rendition) => ({
      ...rendition,
      sizes: rendition.playlist?.sizes,
    }));
    return ladderOf(context, sized, { lengths });
  }

  private listed({ variants }: Playlist): (Variant & { playlist?: Playlist })[] {
    return variants.map((variant) => ({ ...variant, playlist: this.playlistAt(variant.uri) }));
  }

  /** Without a master, a rendition's rate is the mean of its segments. */
  private measured(): (Variant & { playlist?: Playlist })[] {
    return this.media.map(({ name, playlist }) => {
      const { sizes, lengths } = playlist;
      if (sizes.length < lengths.length) {
        throw InputError.at(
          '',
          `${name || 'the playlist'} has no byte ranges or bit rates to tell its sizes; ` +
            'give it together with its master playlist',
        );
      }
      return { uri: name, rate: (sum(sizes) * BITS_PER_BYTE) / sum(lengths), playlist };
    });
  }

  /** The file whose name ends most like the address, if one does so better than all others. */
  private playlistAt(uri: string): Playlist | undefined {
    const wanted = uri
      .split('?')[0]
      .split('/')
      .filter((part) => !/^\.*$/.test(part))
      .reverse();
    const likeness = this.media.map(({ name }) => {
      const parts = name.split(/[/\\]/).reverse();
      const differing = wanted.findIndex((part, index) => part !== parts[index]);
      // v0/index.m3u8 is not v1/index.m3u8, though an address may have more above its folder.
      return differing < 0 ? wanted.length : differing === 1 && parts.length > 1 ? 0 : differing;
    });
    const best = Math.max(0, ...likeness);
    const isAlone = best > 0 && likeness.indexOf(best) === likeness.lastIndexOf(best);
    return isAlone ? this.media[likeness.indexOf(best)].playlist : undefined;
  }
}
