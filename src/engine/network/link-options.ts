import { z } from 'zod';
import { fraction, seconds } from '../core/quantity.js';

const MAX_QUEUE_SIZE = 1_000_000;

export const negotiationSchema = z
  .strictObject({
    acceptProbability: fraction().default(1).describe('The chance that a client takes the offer'),
    discount: fraction().default(0).describe('The share taken off the price of the lower quality'),
  })
  .describe('Offer a blocked client the best lower quality that there is room for');

export const queueSchema = z
  .strictObject({
    size: z
      .int()
      .min(0)
      .max(MAX_QUEUE_SIZE)
      .default(100)
      .describe('Requests that can wait for any one link'),
    meanPatience: seconds()
      .prefault('5min')
      .describe('The mean of the exponential time after which a waiting client leaves'),
    order: z
      .enum(['arrival', 'resources', 'revenue'])
      .default('arrival')
      .describe('Who goes first: the earliest, the least link rate, or the highest price'),
  })
  .describe('Let blocked requests wait for room on the link');

export type Negotiation = z.output<typeof negotiationSchema>;
export type QueueOptions = z.output<typeof queueSchema>;
