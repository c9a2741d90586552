import type { Wiring } from '../core/kernel/kernel.ts';
import { aspectsWiring } from '../core/aop/services.ts';
import { cacheWiring } from '../data/cache/services.ts';
import { configurationWiring } from '../core/configuration/services.ts';
import { httpWiring } from '../http/services.ts';
import { i18nWiring } from '../web/i18n/services.ts';
import { logWiring } from '../core/log/services.ts';
import { mappingWiring } from '../web/mapping/services.ts';
import { mvcWiring } from '../web/mvc/services.ts';
import { objectsWiring } from '../core/objects/services.ts';
import { persistenceWiring } from '../data/persistence/services.ts';
import { resourcesWiring } from '../data/resources/services.ts';
import { routingWiring } from '../web/routing/services.ts';
import { securityWiring } from '../web/security/services.ts';
import { sessionWiring } from '../web/session/services.ts';
import { validationWiring } from '../web/validation/services.ts';
import { viewHelpersWiring } from '../web/views/view-helpers/services.ts';
import { viewsWiring } from '../web/views/services.ts';
import { widgetsWiring } from '../web/views/widgets/services.ts';

/** Every subsystem, in the order in which they are prepared and then started. */
export const wirings: readonly Wiring[] = [
  configurationWiring,
  logWiring,
  cacheWiring,
  objectsWiring,
  resourcesWiring,
  i18nWiring,
  sessionWiring,
  validationWiring,
  persistenceWiring,
  mappingWiring,
  routingWiring,
  securityWiring,
  httpWiring,
  mvcWiring,
  viewsWiring,
  viewHelpersWiring,
  widgetsWiring,
  aspectsWiring,
];
