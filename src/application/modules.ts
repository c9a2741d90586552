import type { Module } from '../core/kernel/index.ts';
import { packagesModule } from '../core/packages/index.ts';
import { configurationModule } from '../core/configuration/index.ts';
import { logModule } from '../core/log/index.ts';
import { reflectionModule } from '../core/reflection/index.ts';
import { signalsModule } from '../core/signals/index.ts';
import { objectsModule } from '../core/objects/index.ts';
import { aopModule } from '../core/aop/index.ts';
import { signingModule } from '../core/signing/index.ts';
import { consoleModule } from '../core/console/index.ts';
import { httpModule } from '../http/index.ts';
import { databaseModule } from '../data/database/index.ts';
import { persistenceModule } from '../data/persistence/index.ts';
import { cacheModule } from '../data/cache/index.ts';
import { resourcesModule } from '../data/resources/index.ts';
import { i18nModule } from '../web/i18n/index.ts';
import { sessionModule } from '../web/session/index.ts';
import { validationModule } from '../web/validation/index.ts';
import { mappingModule } from '../web/mapping/index.ts';
import { routingModule } from '../web/routing/index.ts';
import { mvcModule } from '../web/mvc/index.ts';
import { viewsModule } from '../web/views/index.ts';
import { securityModule } from '../web/security/index.ts';
import { formsModule } from '../web/forms/index.ts';

/** Every feature, in the order in which they are prepared and then started. */
export const featureModules: readonly Module[] = [
  packagesModule,
  configurationModule,
  logModule,
  reflectionModule,
  signalsModule,
  objectsModule,
  aopModule,
  signingModule,
  consoleModule,
  httpModule,
  databaseModule,
  persistenceModule,
  cacheModule,
  resourcesModule,
  i18nModule,
  sessionModule,
  validationModule,
  mappingModule,
  routingModule,
  mvcModule,
  viewsModule,
  securityModule,
  formsModule,
];
