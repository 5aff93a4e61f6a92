/**
 * Ten synthetic films. Each has the peak, mean and deviation that Table 2 of Reisslein, Hartanto
 * and Ross gives for the trace of that name. No frame comes from the real film.
 */
import { BITS_PER_BYTE } from '../core/units.js';
import { Random } from '../core/random.js';
import type { FrameTrace } from '../core/trace.js';
import { generateFrames, syntheticVideoSchema } from './synthetic-video.js';

/** The paper says 2 Mbit/s, but each row's peak over its peak-to-mean ratio is 1.92. */
const MEAN_RATE = 1.92e6;

/** Of frames, in bit/s. */
const STATISTICS = {
  bean: { peak: 24.9e6, deviation: 2.25e6 },
  bond: { peak: 19.3e6, deviation: 2.03e6 },
  lambs: { peak: 35.2e6, deviation: 2.94e6 },
  oz: { peak: 16.1e6, deviation: 2.39e6 },
  soccer: { peak: 13.2e6, deviation: 1.84e6 },
  'star-wars-1': { peak: 20.9e6, deviation: 2.35e6 },
  'star-wars-2': { peak: 25.3e6, deviation: 2.25e6 },
  'star-wars-3': { peak: 23.0e6, deviation: 2.22e6 },
  'star-wars-4': { peak: 16.2e6, deviation: 2.05e6 },
  terminator: { peak: 14.0e6, deviation: 1.79e6 },
};

export type FilmName = keyof typeof STATISTICS;

export const FILM_NAMES = Object.keys(STATISTICS) as FilmName[];

const generated = new Map<FilmName, FrameTrace>();

/** A film is the same in every run, whatever the seed, as a real trace would be. */
export function filmFrames(name: FilmName): FrameTrace {
  let film = generated.get(name);
  if (!film) {
    const { peak, deviation } = STATISTICS[name];
    const video = syntheticVideoSchema.parse({
      peakToMean: peak / MEAN_RATE,
      variability: deviation / MEAN_RATE,
    });
    const relative = generateFrames(video, new Random(name)) as Float64Array;
    const meanBytes = MEAN_RATE / BITS_PER_BYTE / video.fps;
    const sizes = relative.map((size) => size * meanBytes);
    film = { kind: 'frames', fps: video.fps, layers: 1, sizes };
    generated.set(name, film);
  }
  return film;
}
