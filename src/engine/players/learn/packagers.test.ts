import { expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { namedLog } from '../../models/cdn/cdn.testing.js';
import { cdn } from '../../models/cdn/index.js';
import { runModel } from '../../models/run-model.testing.js';
import { sum } from '../../statistics/summary.js';
import { audienceSummary, hintedSummary } from './audience-summary.js';

const TITLES = ['oak', 'elm', 'ash'];
const HEIGHTS = [360, 720, 1080];
/** The last is audio. */
const RATES = [800e3, 2e6, 4.5e6, 128e3];
const [VIEWINGS, SEGMENTS, LENGTH] = [45, 60, 4];

/** The paths of video and of separate audio. With no number or time in them, they are byte ranges. */
type Packager = [name: string, video: string, audio?: string];

/** Viewers who fill a buffer and then keep pace, and now and then switch. Sizes vary. */
function logOf(
  [, video, audio]: Packager,
  { hasViewers = true, viewerOf = (n: number) => n } = {},
) {
  const random = new Random(1);
  const sizes = TITLES.map(() =>
    RATES.map((rate) =>
      Array.from({ length: SEGMENTS }, () =>
        Math.round(random.lognormal((rate * LENGTH) / 8, 0.2)),
      ),
    ),
  );
  const isRanged = !/<(n|time|clock|second)>/.test(video);
  const rows: [time: number, path: string, size: number, viewer: number][] = [];
  for (let viewer = 0; viewer < VIEWINGS; viewer++) {
    const [arrival, title] = [viewer * 11.3, viewer % 3];
    const ask = (time: number, level: number, n: number): void => {
      const fields = {
        ...{ title: TITLES[title], id: 4711 + title, level, track: level + 1, n: n + 1 },
        ...{ height: HEIGHTS[level], rate: RATES[level], k: RATES[level] / 1000 },
        ...{ word: ['small', 'plain', 'sharp', 'sound'][level], session: 1e8 + 7919 * viewer },
        time: level < 3 ? n * LENGTH * 90_000 : Math.round((n * LENGTH * 48_000) / 1024) * 1024,
        second: 1_790_000_000 + n * LENGTH,
        clock: new Date(n * LENGTH * 1000).toISOString().slice(11, 19).replaceAll(':', '/'),
      };
      const path = (level < 3 ? video : (audio ?? '')).replace(/<(\w+)>/g, (_, name) =>
        String(fields[name as keyof typeof fields]),
      );
      const [start, size] = [900 + sum(sizes[title][level].slice(0, n)), sizes[title][level][n]];
      if (isRanged && n === 0) rows.push([time, `${path} bytes=0-899`, 900, viewer]);
      rows.push([
        time,
        isRanged ? `${path} bytes=${start}-${start + size - 1}` : path,
        size,
        viewer,
      ]);
    };
    rows.push([arrival, `/${TITLES[title]}/manifest.mpd`, 2000, viewer]);
    for (let n = 0, level = 0; n < (viewer % 2 ? SEGMENTS : 20); n++) {
      const time = arrival + Math.max(n / 2, LENGTH * (n - 6));
      ask(time + random.between(0, 0.2), level, n);
      if (audio) ask(time + random.between(0, 0.2), 3, n);
      if (n === 0 || random.chance(0.1)) level = random.below(3);
    }
  }
  rows.sort((a, b) => a[0] - b[0]);
  const viewers = hasViewers ? Uint32Array.from(rows, (row) => 1 + viewerOf(row[3])) : undefined;
  return namedLog(
    rows.map(([time, path, size]) => [time, path, size]),
    { viewers },
  );
}

function truthOf([, , audio]: Packager) {
  const near = (value: number) => expect.toSatisfy((found) => Math.abs(found / value - 1) < 0.07);
  return {
    ...{ titles: 3, liveTitles: 0, segmentLength: LENGTH, viewings: VIEWINGS },
    renditionRates: RATES.slice(0, 3).map((rate) => near(rate + (audio ? RATES[3] : 0))),
    meanViewingTime: near(40 * LENGTH),
    byteShare: expect.closeTo(1, 3),
  };
}

/** Their paths alone tell. */
const PLAIN: Packager[] = [
  ['Shaka', '/v/<title>/h264_<height>p/<n>.m4s', '/v/<title>/audio/<n>.m4s'],
  [
    'Shaka by time',
    '/v/<title>/video<level>_<time>_r0s5fa4c.m4s',
    '/v/<title>/audio0_<time>_r0s5fa4c.m4s',
  ],
  [
    'Bento4',
    '/v/<title>/video/avc1/<track>/seg-<n>.m4s',
    '/v/<title>/audio/en/mp4a.40.2/seg-<n>.m4s',
  ],
  ['Bento4 HLS', '/v/<title>/media-<track>/segment-<n>.ts'],
  [
    'Unified',
    '/<title>.ism/dash/<title>-video=<rate>-<time>.dash',
    '/<title>.ism/dash/<title>-audio_eng=<rate>-<time>.dash',
  ],
  ['Unified HLS', '/<title>.ism/<title>-audio_eng=128000-video=<rate>-<n>.ts'],
  [
    'MediaPackage',
    '/out/v1/<title>/index_video_<track>_0_<n>.mp4?m=17',
    '/out/v1/<title>/index_audio_4_0_<n>.mp4?m=17',
  ],
  ['MediaConvert', '/hls/<title>_Ott_Hls_Ts_Avc_Aac_16x9_<height>p_<k>Kbps_<n>.ts'],
  [
    'nginx-vod',
    '/dash/<title>.mp4/fragment-<n>-f<track>-v1-x3.m4s',
    '/dash/<title>.mp4/fragment-<n>-f1-a1-x3.m4s',
  ],
  ['Wowza', '/vod/smil:<title>.smil/media_w<session>_b<rate>_<n>.ts'],
  [
    'Smooth',
    '/<title>.ism/QualityLevels(<rate>)/Fragments(video=<time>)',
    '/<title>.ism/QualityLevels(<rate>)/Fragments(audio=<time>)',
  ],
  ['Akamai', '/i/<title>_,1,2,3,.mp4.csmil/segment<n>_<level>_av.ts'],
  ['Apple', '/<title>/v<track>/fileSequence<n>.ts', '/<title>/a1/fileSequence<n>.aac'],
  [
    'Bitmovin',
    '/<title>/video/<height>_<rate>/dash/segment_<n>.m4s',
    '/<title>/audio/1_stereo_<rate>/dash/segment_<n>.m4s',
  ],
  ['Cloudflare', '/<title>/video/<height>/seg_<n>.mp4', '/<title>/audio/131/seg_<n>.mp4'],
  [
    'one folder of folders',
    '/v/<title>_<k>k/<title>_<k>k_<n>.m4v',
    '/v/<title>_a128k/<title>_a128k_<n>.m4a',
  ],
  ['one folder of numbers', '/v/<id>_<height>p_<n>.ts'],
  ['the rendition first', '/v/<height>p/<title>/<n>.ts'],
  ['seconds for numbers', '/v/<title>/<height>p/<second>.ts'],
];
/** It takes their viewers' steps too. */
const SUBTLE: Packager[] = [
  ['ffmpeg', '/<title>/chunk-stream<level>-<n>.m4s', '/<title>/chunk-stream<level>-<n>.m4s'],
  ['GPAC', '/v/<title>/<track>/segment_<time>.m4s', '/v/<title>/<track>/segment_<time>.m4s'],
  ['folders of any name', '/<title>/<word>/<n>.m4s', '/<title>/<word>/<n>.m4s'],
  ['Shaka on demand', '/v/<title>/h264_<height>p.mp4', '/v/<title>/audio.mp4'],
  ['ffmpeg in single files', '/<title>/out-stream<level>.mp4', '/<title>/out-stream<level>.mp4'],
  ['Apple in single files', '/<title>/v<track>/main.mp4', '/<title>/a1/main.mp4'],
  ['single files in one folder', '/v/<title>_<height>p.ts'],
];
/** These are not understood. */
const HARD: Packager[] = [
  ['a number and a time', '/<title>/v<height>/seg-<n>-<time>.m4s'],
  ['a clock in folders', '/<title>/tracks-v<track>a1/<clock>-04000.ts'],
  ['a token for each viewer', '/<session>/<title>/<height>p/<n>.ts'],
  ['a few numbered titles', '/media/films/<id>/stream<level>_<n>.ts'],
  ['titles in the query', '/get/<level>/<n>.ts?title=<title>'],
];

it.each([...PLAIN, ...SUBTLE])('learns the audience of %s, with no warning', (...packager) => {
  const { warnings, ...figures } = audienceSummary(logOf(packager)) ?? {};
  expect([figures, warnings]).toMatchObject([truthOf(packager), undefined]);
});

it.each(PLAIN)('learns that of %s without viewers too', (...packager) => {
  expect(audienceSummary(logOf(packager, { hasViewers: false }))).toMatchObject(truthOf(packager));
});

it.each([
  ...SUBTLE.map((one) => [one[0], one, { hasViewers: false }] as const),
  ...HARD.map((one) => [one[0], one, {}] as const),
  ...HARD.map((one) => [one[0], one, { hasViewers: false }] as const),
  ['two addresses for all', PLAIN[0], { viewerOf: (n: number) => n % 2 }] as const,
])('is right about %s, or warns (%#)', (_, packager, options) => {
  const summary = audienceSummary(logOf(packager, options));
  if (summary?.warnings) expect(summary.warnings).not.toHaveLength(0);
  else expect(summary).toMatchObject(truthOf(packager));
});

it.each([
  [HARD[0], '/{title}/{rendition}/seg-{segment}-*'],
  [HARD[2], '/*/{title}/{rendition}/{segment}.ts'],
  [PLAIN[0], '/v/{title}/{rendition}/{segment}.m4s'],
  [SUBTLE[3], '/v/{title}/{rendition}.mp4'],
])('learns %j by the pattern %s', (packager, pattern) => {
  expect(hintedSummary(logOf(packager), { pattern })).toMatchObject(truthOf(packager));
});

it('knows unnamed audio in titles that were hardly watched', () => {
  const rows = [40, 1, 2].flatMap((segments, title) =>
    Array.from({ length: 2 * segments }, (_, i) => {
      const [n, track] = [i >> 1, i % 2];
      return [
        200 * title + 4 * n,
        `/t${title}/chunk-stream${track}-${n}.m4s`,
        track ? 5e4 : 5e5,
      ] as const;
    }),
  );
  const summary = audienceSummary(namedLog(rows, { viewers: Uint32Array.from(rows, () => 1) }));
  expect(summary).toMatchObject({ titles: 3, renditionRates: [1.1e6] });
});

it('passes its warnings on to a run', () => {
  const traces = { log: logOf(['', '/v/<title>/<n>.m4s']) };
  const { warnings } = runModel(cdn, { audience: { trace: 'log' } }, { traces });
  expect(warnings).toEqual([{ code: 'poor-fit', message: expect.stringMatching(/one rendition/) }]);
});

it('takes no slices or progressive downloads for segments', () => {
  for (const rangeOf of [(n) => [n * 2 ** 20, (n + 1) * 2 ** 20 - 1], (n) => [n * 1001, 9e6]]) {
    const rows = Array.from({ length: 50 }, (_, n) => {
      const [first, last] = rangeOf(n);
      return [n, `/v/oak_720p.mp4 bytes=${first}-${last}`, last - first + 1] as const;
    });
    expect(audienceSummary(namedLog(rows))).toBeUndefined();
  }
});

it('takes no numbered whole videos for segments', () => {
  const random = new Random(1);
  const rows = Array.from(
    { length: 2000 },
    (_, time) => [time, `/vod/${Math.floor(200 * random.uniform() ** 3)}.mp4`, 1e8] as const,
  );
  expect(audienceSummary(namedLog(rows))).toBeUndefined();
});
