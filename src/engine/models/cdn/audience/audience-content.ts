import { formatValue } from '../../../core/format.js';
import { InputError } from '../../../core/input-error.js';
import { SECONDS_PER_HOUR } from '../../../core/units.js';
import type { Content, Segmented } from '../../../http/content.js';
import type { Titles } from '../../../players/titles.js';
import type { Agenda } from '../../../structures/agenda.js';
import { NONE } from '../../../structures/index-list.js';

/** The titles as the tiers see them, at the time of an agenda. */
export class SegmentedTitles implements Segmented {
  constructor(
    private readonly titles: Titles,
    private readonly agenda: Agenda,
  ) {}

  versionOf(file: number): number {
    const { titles } = this;
    return titles.changing?.[file] ? titles.newestOf(titles.titleOf(file), this.agenda.now) : 0;
  }

  nextOf(file: number): number {
    const { titles } = this;
    const title = titles.titleOf(file);
    const position = titles.positionOf(file, title);
    const exists = position !== NONE && position < titles.newestOf(title, this.agenda.now);
    return exists ? file + 1 : NONE;
  }

  isAmong(file: number, firstSegments: number, lowestRenditions: number): boolean {
    const { titles } = this;
    const title = titles.titleOf(file);
    const first = titles.ladders[title].isLive ? 0 : firstSegments;
    return titles.positionOf(file, title) < first || titles.levelOf(file, title) < lowestRenditions;
  }
}

/** A player that is shown the same live playlist for ever would wait for ever. */
export function checkLivePlaylists(titles: Titles, content: Content): void {
  const { changing = [] } = titles;
  for (let file = 0; file < changing.length; file++) {
    if (!changing[file] || content.lifetimeOf(file) <= SECONDS_PER_HOUR) continue;
    const most = formatValue(SECONDS_PER_HOUR, 'seconds');
    const message = `let the live playlist ${titles.pathOf(file)} be cached for over ${most}`;
    throw InputError.at('params.origin.rules', `${message}, so its viewers would only wait`);
  }
}
