import type { Wiring } from './kernel.ts';
import { aspectsWiring } from './wiring/aspects.ts';
import { cacheWiring } from './wiring/cache.ts';
import { configurationWiring } from './wiring/configuration.ts';
import { httpWiring } from './wiring/http.ts';
import { i18nWiring } from './wiring/i18n.ts';
import { logWiring } from './wiring/log.ts';
import { mappingWiring } from './wiring/mapping.ts';
import { mvcWiring } from './wiring/mvc.ts';
import { objectsWiring } from './wiring/objects.ts';
import { persistenceWiring } from './wiring/persistence.ts';
import { resourcesWiring } from './wiring/resources.ts';
import { routingWiring } from './wiring/routing.ts';
import { securityWiring } from './wiring/security.ts';
import { sessionWiring } from './wiring/session.ts';
import { validationWiring } from './wiring/validation.ts';
import { viewHelpersWiring } from './wiring/view-helpers.ts';
import { viewsWiring } from './wiring/views.ts';
import { widgetsWiring } from './wiring/widgets.ts';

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
