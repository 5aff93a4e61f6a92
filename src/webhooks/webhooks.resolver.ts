import { Args, ID, Mutation, Query, Resolver } from '@nestjs/graphql';
import { IdArg, parseArguments } from '../platform/graphql/arguments.js';
import {
  connect,
  connectionType,
  PageArgs,
  type Connection,
} from '../platform/graphql/connection.js';
import { byId } from '../platform/http/paging.js';
import { TeamId } from '../teams/caller.js';
import { CreatedWebhook, Delivery, newWebhookSchema, Webhook } from './webhook.types.js';
import { WebhooksService } from './webhooks.service.js';

const WebhookConnection = connectionType(Webhook, 'Webhook');
const DeliveryConnection = connectionType(Delivery, 'Delivery');

@Resolver()
export class WebhooksResolver {
  constructor(private readonly service: WebhooksService) {}

  @Query(() => Webhook, { description: 'A webhook.' })
  webhook(@TeamId() teamId: string, @IdArg() id: string): Promise<Webhook> {
    return this.service.get(teamId, id);
  }

  @Query(() => WebhookConnection, { description: "The team's webhooks, newest first." })
  webhooks(@TeamId() teamId: string, @Args() page: PageArgs): Promise<Connection<Webhook>> {
    return connect(page, (query) => this.service.list(teamId, query), byId);
  }

  @Query(() => DeliveryConnection, { description: "A webhook's deliveries, newest first." })
  deliveries(
    @TeamId() teamId: string,
    @IdArg('webhookId') id: string,
    @Args() page: PageArgs,
  ): Promise<Connection<Delivery>> {
    return connect(page, (query) => this.service.deliveries(teamId, id, query), byId);
  }

  @Mutation(() => CreatedWebhook, { description: 'Creates a webhook.' })
  createWebhook(@TeamId() teamId: string, @Args('url') url: string): Promise<CreatedWebhook> {
    return this.service.create(teamId, parseArguments(newWebhookSchema, { url }));
  }

  @Mutation(() => ID, { description: 'Deletes a webhook and its deliveries.' })
  async deleteWebhook(@TeamId() teamId: string, @IdArg() id: string): Promise<string> {
    await this.service.delete(teamId, id);
    return id;
  }
}
