import { Body, Controller, Delete, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { ApiPage, pageQuerySchema, type Page, type PageQuery } from '../platform/http/paging.js';
import { TeamId } from '../teams/caller.js';
import {
  CreatedWebhook,
  Delivery,
  newWebhookSchema,
  Webhook,
  type NewWebhook,
} from './webhook.types.js';
import { WebhooksService } from './webhooks.service.js';

@Controller('v1/webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: WebhooksService) {}

  @Post()
  @ApiOperation({ summary: 'Create a webhook' })
  @ApiCreatedResponse({ type: CreatedWebhook })
  create(
    @TeamId() teamId: string,
    @Body({ schema: newWebhookSchema }) webhook: NewWebhook,
  ): Promise<CreatedWebhook> {
    return this.webhooks.create(teamId, webhook);
  }

  @Get()
  @ApiOperation({ summary: 'List webhooks, newest first' })
  @ApiPage(Webhook)
  list(
    @TeamId() teamId: string,
    @Query({ schema: pageQuerySchema }) page: PageQuery,
  ): Promise<Page<Webhook>> {
    return this.webhooks.list(teamId, page);
  }

  @Get(':id')
  @ApiOperation({ summary: 'Get a webhook' })
  @ApiOkResponse({ type: Webhook })
  get(@TeamId() teamId: string, @Param('id') id: string): Promise<Webhook> {
    return this.webhooks.get(teamId, id);
  }

  @Get(':id/deliveries')
  @ApiOperation({ summary: "List a webhook's deliveries with their attempts, newest first" })
  @ApiPage(Delivery)
  deliveries(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Query({ schema: pageQuerySchema }) page: PageQuery,
  ): Promise<Page<Delivery>> {
    return this.webhooks.deliveries(teamId, id, page);
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Delete a webhook and its deliveries' })
  delete(@TeamId() teamId: string, @Param('id') id: string): Promise<void> {
    return this.webhooks.delete(teamId, id);
  }
}
