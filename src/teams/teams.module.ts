import { Module } from '@nestjs/common';
import { Authenticator } from './authenticator.js';
import { CallerResolver } from './caller.resolver.js';
import { KeysController } from './keys.controller.js';
import { KeysService } from './keys.service.js';
import { Quotas } from './quotas.js';
import { TeamsController } from './teams.controller.js';
import { TeamsResolver } from './teams.resolver.js';
import { TeamsService } from './teams.service.js';

@Module({
  controllers: [TeamsController, KeysController],
  providers: [TeamsService, KeysService, TeamsResolver, CallerResolver, Authenticator, Quotas],
  exports: [Authenticator, Quotas],
})
export class TeamsModule {}
