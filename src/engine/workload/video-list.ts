import { z } from 'zod';
import { bitRate, seconds, type QuantitySchema } from '../core/quantity.js';
import { normalise, zipfPopularity } from './popularity.js';
import { videoSourceFields } from './video-source.js';

export const MAX_LISTED_VIDEOS = 100_000;

// The floors keep a video's size, and all that is divided by it, well within a double.
export const videoRate = (): QuantitySchema =>
  bitRate().refine((rate) => rate >= 1, 'must be at least 1 bit/s');
export const videoLength = (): QuantitySchema =>
  seconds().refine((length) => length >= 1e-3, 'must be at least 1 ms');

/** A share of the requests, before the list is normalised. */
export const weightSchema = (): z.ZodNumber => z.number().min(0).max(1e18);

/** What the entries of a `videos` list have in common where each has a source. */
export const listedVideoFields = {
  name: z.string().max(200).optional().describe('What to call the video in the result'),
  ...videoSourceFields,
  popularity: weightSchema().optional().describe('Its weight among the videos'),
};

/** The `videos` parameter of a model that can also make a catalogue of its own. */
export function videoList<Entry extends z.ZodType>(entry: Entry): z.ZodOptional<z.ZodArray<Entry>> {
  return z
    .array(entry)
    .min(1)
    .max(MAX_LISTED_VIDEOS)
    .optional()
    .describe('A catalogue in place of the synthetic one');
}

export function videoName(video: { name?: string; film?: string }, index: number): string {
  return video.name ?? video.film ?? `#${index}`;
}

/** The videos' shares by their own weights or, if they have none, by Zipf's law down the list. */
export function listedPopularity(
  videos: readonly { readonly popularity?: number }[],
  zipf: number,
): Float64Array {
  const weights = listedWeights(videos);
  return weights ? normalise(weights) : zipfPopularity(videos.length, zipf);
}

/** The weights of listed videos, if they have any. */
export function listedWeights(
  videos?: readonly { readonly popularity?: number }[],
): number[] | undefined {
  return videos?.[0].popularity === undefined
    ? undefined
    : videos.map((video) => video.popularity ?? 0);
}
