import { InputError } from '../../engine/core/input-error.js';
import { BITS_PER_BYTE } from '../../engine/core/units.js';
import { cutShort } from '../report.js';
import { forEachLine } from '../text/lines.js';
import type { TraceInput } from '../trace-input.js';
import { checkCounts, type Rendition } from './ladder.js';

const VIDEO_CODEC = /^(avc|hvc|hev|dvh|dva|av0|vp0|vp[89]|vvc|vvi|mp4v|mjpg)/;
const KILOBITS = 1000;

export interface Variant extends Rendition {
  readonly uri: string;
}

/** One playlist of RFC 8216: the variants of a master playlist, or the segments of a media one. */
export class Playlist {
  readonly variants: Variant[] = [];
  isMaster = false;
  readonly lengths: number[] = [];
  /** Of the segments that have a byte range or a bit rate. */
  readonly sizes: number[] = [];
  /** What the tags so far say of the next address. */
  private next: { attributes?: Map<string, string>; seconds?: number; bytes?: number } = {};
  private segmentRate?: number;

  static async read(input: TraceInput): Promise<Playlist> {
    const playlist = new Playlist();
    await forEachLine(input, (line, number) => {
      const fault = playlist.take(line.toString().trim());
      // One wrong line would shift every segment after it.
      if (fault) throw InputError.at(`line ${number}`, fault);
      input.report.soundRows++;
    });
    if (Object.keys(playlist.next).length > 0) throw cutShort('', 'its last tag has no address');
    return playlist;
  }

  private take(text: string): string | undefined {
    if (!text.startsWith('#')) return text === '' ? undefined : this.takeAddress(text);
    const [, tag, value] = /^#([A-Z-]+):(.*)$/s.exec(text) ?? [];
    if (tag === 'EXT-X-STREAM-INF') {
      const attributes = (this.next.attributes = attributesOf(value));
      if (!positive(attributes.get('BANDWIDTH'))) return 'expected a BANDWIDTH above zero';
    } else if (tag === 'EXTINF') {
      if (!(this.next.seconds = positive(value.split(',')[0])))
        return 'expected seconds above zero';
    } else if (tag === 'EXT-X-BYTERANGE') {
      if (!(this.next.bytes = positive(value.split('@')[0]))) return 'expected bytes above zero';
    } else if (tag === 'EXT-X-BITRATE') {
      if (!(this.segmentRate = positive(value))) return 'expected kbit/s above zero';
    }
    return undefined;
  }

  private takeAddress(uri: string): string | undefined {
    const { attributes, seconds, bytes } = this.next;
    this.next = {};
    if (attributes) this.addVariant(uri, attributes);
    else if (seconds === undefined)
      return 'expected #EXTINF or #EXT-X-STREAM-INF above this address';
    else {
      checkCounts(1, this.lengths.push(seconds));
      const size = bytes ?? ((this.segmentRate ?? NaN) * KILOBITS * seconds) / BITS_PER_BYTE;
      if (size >= 0) this.sizes.push(Math.round(size));
    }
    return undefined;
  }

  private addVariant(uri: string, attributes: Map<string, string>): void {
    this.isMaster = true;
    const codecs = attributes
      .get('CODECS')
      ?.split(',')
      .map((codec) => codec.trim());
    const codec = codecs?.find((name) => VIDEO_CODEC.test(name));
    const isAudioOnly = codecs && !codec && !attributes.has('RESOLUTION');
    // The same video is listed again for each group of audio.
    if (isAudioOnly || this.variants.some((variant) => variant.uri === uri)) return;
    const rate = Number(attributes.get('BANDWIDTH'));
    const meanRate = positive(attributes.get('AVERAGE-BANDWIDTH'));
    checkCounts(this.variants.push({ uri, rate, meanRate, codec }), 0);
  }
}

function positive(text = ''): number | undefined {
  const value = Number(text);
  return value > 0 && value < Infinity ? value : undefined;
}

function attributesOf(list: string): Map<string, string> {
  const pairs = list.matchAll(/\s*([\w-]+)=(?:"([^"]*)"|([^,]*)),?/gy);
  return new Map(Array.from(pairs, ([, name, quoted, bare]) => [name, quoted ?? bare]));
}
