// What packagers call things.

/** One of these, with no letter or digit next to it. */
const words = (source: string, flags = 'i'): RegExp =>
  new RegExp(`(?<![a-z\\d])(?:${source})(?![a-z\\d])`, flags);

const SIZE_OR_RATE = String.raw`(?:\d{3,4}x)?\d{3,4}p\d*|\d{3,4}x\d{3,4}|\d+(?:\.\d+)?(?:k|[km]bps)`;
const GRADE = 'low|mid|medium|high|sd|hd|fhd|uhd';
const PICTURE = words(String.raw`\d{3,4}p\d*|\d{3,4}x\d{3,4}p?|avc1?|h26[45]|hevc`);
const QUALITIES = words(`${SIZE_OR_RATE}|${GRADE}`, 'gi');
const MEASURE = words(SIZE_OR_RATE);
const ONLY_QUALITY = new RegExp(`^(?:${SIZE_OR_RATE})$`, 'i');
const RENDITION_FOLDER = new RegExp(
  String.raw`^(?:(?:v|video|stream|level|layer|track|media|gear|rendition|variant|profile|quality|q|r)[-_=]?\d{1,2}|(?:\d{3,4}_)?\d{3,5}000|QualityLevels\(.*\)|${GRADE})$`,
  'i',
);
const GROUP_FOLDER = /^(video|avc1?|h264|hls|dash|cmaf|ts|fmp4|segments|chunks)$/i;

const VIDEO_FILE = /\.(ts|m4s|mp4|m4v|cmfv|fmp4|webm|dash|ismv)$|^Fragments\(/i;
const AUDIO_FILE = /\.(aac|m4a|cmfa|isma|ac3|ec3|mp3)$/i;
const AUDIO =
  /(?<![a-z])(audio|aac|e?ac-?3|mp4a|ctaudio)(?![a-z])|(?<![a-z\d])a\d{1,3}k?(?![a-z\d])/i;
const VIDEO = /video|(?<![a-z\d])v\d(?![a-z\d])/i;
const OTHER = /(?<![a-z])(init|subs?|subtitles?|textstream|iframes?|trickplay)(?![a-z])/i;

export const isManifest = (path: string): boolean => /\.(m3u8|mpd)$/i.test(path);

/** What a file holds, as far as its name and its nearest folders say. */
export function contentOf(path: string): 'video' | 'audio' | 'other' | 'unknown' {
  if (!path) return 'unknown';
  const [file, folder = '', ...above] = path.split('/').slice(-4).reverse();
  if (OTHER.test(`${folder}/${file}`) || isManifest(file)) return 'other';
  if (AUDIO_FILE.test(file)) return 'audio';
  const isVideo = VIDEO.test(file) || PICTURE.test(file);
  const isAudio =
    AUDIO.test(file) ||
    (AUDIO.test(folder) && !PICTURE.test(folder)) ||
    (above.includes('audio') && !PICTURE.test(folder));
  if (isAudio && !isVideo) return 'audio';
  return VIDEO_FILE.test(file) ? 'video' : 'unknown';
}

/** Such as 720p, 1280x720, 3000k or high, wherever they stand, and the text around them. */
export function qualitiesIn(text: string): { qualities: string; around: string[] } {
  return { qualities: text.match(QUALITIES)?.join() ?? '', around: text.split(QUALITIES) };
}

export const isQuality = (folder: string): boolean => ONLY_QUALITY.test(folder);

/** Whether a folder holds one rendition of a title, or its renditions of one kind. */
export const isInsideTitle = (folder: string): boolean =>
  MEASURE.test(folder) || RENDITION_FOLDER.test(folder) || GROUP_FOLDER.test(folder);
