import { describe, expect, it } from 'vitest';
import { tar } from '../archives.testing.js';
import { type Content, read } from '../read.testing.js';

async function ladderIn(content: Content, options = {}) {
  const { trace, summary } = await read('frames', content, options);
  const { fps, renditionRates = [], renditionSizes = [] } = trace;
  return {
    seconds: 1 / fps,
    rates: [...renditionRates],
    sizes: [...renditionSizes],
    warnings: summary.warnings,
  };
}

describe('a Sabre movie', () => {
  const movie = {
    segment_duration_ms: 2000,
    segment_sizes_bits: [
      [800, 1600],
      [1600, 6400],
    ],
  };
  const rated = JSON.stringify({ ...movie, bitrates_kbps: [1, 3] });

  it('has all its renditions, or the one that was asked for', async () => {
    expect(await ladderIn(rated)).toMatchObject({
      seconds: 2,
      rates: [1000, 3000],
      sizes: [100, 200, 200, 800],
    });
    expect([...(await read('frames', rated)).trace.sizes]).toEqual([200, 800]);
    expect(await ladderIn(rated, { rendition: 1 })).toMatchObject({
      rates: [1000],
      sizes: [100, 200],
    });
  });

  it('has its mean rates where it states none', async () => {
    expect((await ladderIn(JSON.stringify(movie))).rates).toEqual([600, 2000]);
  });
});

describe('HLS', () => {
  const master = `#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",URI="audio/index.m3u8"
#EXT-X-STREAM-INF:CODECS="mp4a.40.2,avc1.640028",AVERAGE-BANDWIDTH=16000,BANDWIDTH=24000
https://cdn.example/film/high/index.m3u8?token=1
#EXT-X-STREAM-INF:BANDWIDTH=8000, CODECS="avc3.4d401e", AUDIO="a"
low/index.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=9000,CODECS="avc3.4d401e",AUDIO="b"
low/index.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=640,CODECS="mp4a.40.5"
audio/index.m3u8
#EXT-X-I-FRAME-STREAM-INF:BANDWIDTH=900,URI="keys.m3u8"
`;
  const media = (...ranges: string[]) =>
    `#EXTM3U\n${ranges.map((range) => `#EXTINF:2.0,\n${range && `#EXT-X-BYTERANGE:${range}\n`}a.ts\n`).join('')}`;

  it('takes the video variants of a master, lowest first, and says what it had to assume', async () => {
    const ladder = await ladderIn(master, { segmentLength: '2s', duration: 4 });
    expect(ladder).toEqual({
      seconds: 2,
      rates: [8000, 24_000],
      sizes: [2000, 4000, 2000, 4000],
      warnings: [],
    });
    expect((await ladderIn(master)).warnings).toEqual([
      expect.stringContaining('4 s was assumed; give segmentLength'),
      expect.stringContaining('give duration'),
    ]);
  });

  it('keeps one codec', async () => {
    const mixed = `${master}#EXT-X-STREAM-INF:BANDWIDTH=12000,CODECS="hvc1.2"\nhevc.m3u8\n`;
    const { rates, warnings } = await ladderIn(mixed, { segmentLength: 2, duration: 2 });
    expect([rates, warnings]).toEqual([[8000, 24_000], [expect.stringContaining('only avc1')]]);
  });

  it('takes sizes from byte ranges and bit rates', async () => {
    const rated = `${media('300@0', '500')}#EXT-X-BITRATE:4\n#EXTINF:2\nb.ts\n`;
    expect(await ladderIn(rated)).toMatchObject({
      seconds: 2,
      rates: [2400],
      sizes: [300, 500, 1000],
    });
  });

  it('takes lengths and sizes from the media playlists that come with a master', async () => {
    const files = {
      'film/audio/index.m3u8': media('1', '1', '1'),
      'film/high/index.m3u8': media('70@0', '90'),
      'film/master.m3u8': master,
    };
    expect(await ladderIn(tar(files))).toMatchObject({
      seconds: 2,
      sizes: [2000, 70, 2000, 90],
      warnings: [],
    });
    const all = tar({ ...files, 'film/low/index.m3u8': media('7', '9') });
    expect((await ladderIn(all)).sizes).toEqual([7, 70, 9, 90]);
  });

  it.each<[Content, object, string]>([
    [media('', ''), {}, 'no byte ranges or bit rates to tell its sizes'],
    [media('5', 'x'), {}, 'line 6: expected bytes above zero'],
    [`${media('5')}#EXTINF:2,\n`, {}, 'truncated'],
    [media('5'), { duration: 60 }, 'duration: is stated by the manifest'],
    ['#EXTM3U\n#EXT-X-STREAM-INF:RESOLUTION=1x1\na\n', {}, 'line 2: expected a BANDWIDTH'],
    ['#EXTM3U\n', {}, 'no segments and no variants'],
    [master, { rendition: 3 }, 'rendition: the ladder has only 2'],
    [master, { segmentLength: '1ms', duration: '99h' }, 'a ladder may have at most'],
    [tar({ a: master, b: master }), {}, 'one master playlist'],
  ])('refuses bad playlist %#', async (content, options, message) => {
    await expect(read('frames', content, options)).rejects.toThrow(message);
  });
});

describe('DASH', () => {
  const two = '<Representation bandwidth="16000"/><Representation bandwidth="8000"/>';
  const video = (inside: string) => `<AdaptationSet contentType="video">${inside}</AdaptationSet>`;
  const mpd = (periods: string, length = 'mediaPresentationDuration="PT0H0M6.0S"') =>
    `<?xml version="1.0"?>\n<!-- made up --><MPD ${length}>\n${periods}</MPD>`;
  const period = (inside: string, attributes = '') => `<Period ${attributes}>${inside}</Period>`;
  const template = '<SegmentTemplate timescale="90000" duration="180000"/>';
  const timeline = (runs: string) =>
    `<SegmentTemplate timescale="10"><SegmentTimeline>${runs}</SegmentTimeline></SegmentTemplate>`;
  const others = `<AdaptationSet mimeType="audio/mp4"><Representation bandwidth="64"/></AdaptationSet>
    ${video('<EssentialProperty schemeIdUri="http://dashif.org/guidelines/trickmode"/><Representation bandwidth="99"/>')}`;

  it.each([
    ['a template', period(others + video(template + two))],
    ['a template of the period', period(template + video(two))],
    ['a timeline', period(video(timeline('<S t="500" d="20" r="1"/><S d="20"/>') + two))],
    [
      'a timeline that runs to the end',
      period(video(timeline('<S t="500" d="20" r="-1"/>') + two)),
    ],
    [
      'two periods',
      period(video(template + two), 'duration="PT4S"') + period(video(template + two)),
    ],
  ])('takes the segments of %s', async (_, periods) => {
    const sizes = [2000, 4000, 2000, 4000, 2000, 4000];
    expect(await ladderIn(mpd(periods))).toEqual({
      seconds: 2,
      rates: [8000, 16_000],
      sizes,
      warnings: [],
    });
  });

  it('takes sizes from a list of ranges', async () => {
    const list =
      '<SegmentList duration="3"><SegmentURL mediaRange="10-19"/><SegmentURL mediaRange="20-49"/></SegmentList>';
    const manifest = mpd(period(video(`<Representation bandwidth="50">${list}</Representation>`)));
    expect(await ladderIn(manifest)).toMatchObject({ seconds: 3, rates: [50], sizes: [10, 30] });
  });

  it('keeps the length of the video where the last segment is short', async () => {
    const manifest = mpd(period(video(template + two)), 'mediaPresentationDuration="PT1M1S"');
    const { summary } = await read('frames', manifest);
    expect(summary).toMatchObject({
      frames: 31,
      duration: expect.closeTo(61),
      meanRate: expect.closeTo(16_000),
    });
  });

  it('says what a live or an indexed manifest lacks, and which periods do not fit', async () => {
    const warningsOf = async (manifest: string) => String((await ladderIn(manifest)).warnings);
    expect(await warningsOf(mpd(period(video(template + two)), 'type="dynamic"'))).toMatch(
      /give duration$/,
    );
    expect(await warningsOf(mpd(period(video(`<SegmentBase/>${two}`))))).toMatch(
      /4 s was assumed; give segmentLength/,
    );
    const advert = period(video(`${template}<Representation bandwidth="5"/>`), 'duration="PT2S"');
    expect(await warningsOf(mpd(advert + period(video(template + two))))).toContain(
      '1 of 2 periods',
    );
  });

  it.each([
    [mpd(period(others)), 'no video rendition'],
    [mpd(period(video('<Representation/>'))), 'line 3: expected a bandwidth'],
    [
      mpd(period(video(two)), 'mediaPresentationDuration="6"'),
      'line 2: expected a mediaPresentationDuration',
    ],
    [mpd(period(video(timeline('<S d="1" r="99999999999"/>') + two))), 'a ladder may have at most'],
    [mpd(period(video(two))).slice(0, -9), 'truncated'],
    [mpd(period('</Set>')), 'line 3: is not sound XML'],
    [`<!DOCTYPE MPD [<!ENTITY a "b">]><MPD>&a;</MPD>`, 'is not sound XML'],
  ])('refuses bad manifest %#', async (content, message) => {
    await expect(read('frames', content)).rejects.toThrow(message);
  });
});

it('takes key flags, with or without a header', async () => {
  const types = { key: { frames: 1, meanBytes: 100 }, delta: { frames: 2, meanBytes: 15 } };
  const rows = '-0.04 800.0 1.0\n0 80 0\n0.04 160 0\n';
  for (const [content, options] of [
    [rows, { format: 'key-flag' }],
    [`time size_bits is_key\n${rows}`, {}],
  ] as const) {
    expect((await read('frames', content, options)).summary).toMatchObject({
      fps: 25,
      frameTypes: types,
    });
  }
  await expect(read('frames', rows)).rejects.toThrow('unit: is required');
});
