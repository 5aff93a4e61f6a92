import { Module } from '@nestjs/common';
import { Courier } from './courier.js';
import { WebhooksController } from './webhooks.controller.js';
import { WebhooksResolver } from './webhooks.resolver.js';
import { WebhooksService } from './webhooks.service.js';

@Module({
  controllers: [WebhooksController],
  providers: [WebhooksService, Courier, WebhooksResolver],
})
export class WebhooksModule {}
