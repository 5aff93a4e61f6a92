import { Float, ID, Int, ObjectType } from '@nestjs/graphql';
import { z } from 'zod';
import { refuse } from '../engine/schema/validation.js';
import { DeliveryStatus } from '../platform/database/generated/enums.js';
import { Described, describeEnum, NULLABLE } from '../platform/graphql/described.js';

describeEnum(DeliveryStatus, 'DeliveryStatus', 'A failed delivery is tried no more.');

export const newWebhookSchema = z.strictObject({
  url: z
    .string()
    .trim()
    .max(2000)
    .superRefine((text, context) => {
      const url = URL.canParse(text) ? new URL(text) : undefined;
      if (!url || !['http:', 'https:'].includes(url.protocol)) {
        refuse(context, '', 'expected an address such as https://example.com/hook');
      } else if (url.username || url.password) {
        refuse(context, '', 'must hold no user or password; check the signature instead');
      }
    })
    .describe('Where to POST when an experiment of the team ends'),
});

export type NewWebhook = z.output<typeof newWebhookSchema>;

@ObjectType({ description: "An address that is told when one of the team's experiments ends." })
export class Webhook {
  @Described(ID, 'The id.')
  id!: string;

  @Described(String, 'Where events are sent.')
  url!: string;

  @Described(Date, 'When it was created.')
  createdAt!: Date;
}

@ObjectType({ description: 'A new webhook, with its secret.' })
export class CreatedWebhook extends Webhook {
  @Described(String, 'The key of its signatures. It is shown only now.')
  secret!: string;
}

@ObjectType({ description: 'One try at a delivery.' })
export class DeliveryAttempt {
  @Described(Date, 'When it began.')
  at!: Date;

  @Described(Float, 'How long it took.')
  seconds!: number;

  @Described(Int, 'The HTTP status of the answer, if there was one.', NULLABLE)
  status!: number | null;

  @Described(String, 'Why it failed.', NULLABLE)
  error!: string | null;
}

@ObjectType({ description: 'An event on its way to a webhook.' })
export class Delivery {
  @Described(ID, 'The id, which every attempt sends as `webhook-id`.')
  id!: string;

  @Described(ID, 'The experiment that ended. It may since have been deleted.')
  experimentId!: string;

  @Described(String, '`experiment.succeeded`, `experiment.failed` or `experiment.cancelled`.')
  type!: string;

  @Described(DeliveryStatus, 'Whether it has arrived.')
  status!: DeliveryStatus;

  @Described([DeliveryAttempt], 'The tries so far, oldest first.')
  attempts!: DeliveryAttempt[];

  @Described(Date, 'When the next try is due, while it is pending.', NULLABLE)
  nextAttemptAt!: Date | null;

  @Described(Date, 'When the experiment ended.')
  createdAt!: Date;
}
