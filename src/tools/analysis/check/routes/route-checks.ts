import { formatLocation, type MillraceError } from '../../../../base/errors/index.ts';
import { isPlainObject, type Dictionary } from '../../../../base/values/index.ts';
import { configurationManager } from '../../../../core/configuration/index.ts';
import {
  canResolve,
  canResolveTarget,
  findShadowedRoutes,
  leadsTo,
  router,
  TARGET_KEYS,
  UNKNOWN_VALUE,
  unresolvedError,
  type ControllerAddress,
  type Route,
  type RouteListing,
  type RouteValues,
} from '../../../../web/routing/index.ts';
import { checkKeys } from '../configuration-checks.ts';
import type { Controllers } from '../controllers.ts';
import { checkError } from '../errors.ts';
import type { Project } from '../project.ts';
import { checkSlugPatterns } from './slug-checks.ts';

const ROUTE_KEYS = ['name', 'uriPattern', 'defaults', 'routeParts', 'httpMethods', 'toLowerCase', 'subRoutes'].concat([
  'appendExceedingArguments',
  'providerFactory',
  'providerOptions',
  'cache',
]);

interface WrittenRoute {
  readonly index: number;
  readonly uriPattern: string;
  readonly defaults: Readonly<Dictionary>;
}

/** Answers whether a link can be built, and gives the routes that are broken or not ported the benefit of the doubt. */
export class KnownRoutes {
  readonly written: readonly WrittenRoute[];
  readonly #compiled: readonly Route[];
  readonly #dropped: readonly WrittenRoute[];
  readonly #isIncomplete: boolean;

  constructor(project: Project) {
    const manager = configurationManager(project.kernel);
    this.written = manager.getConfiguration<unknown[]>('Routes').map((entry, index) => {
      const { uriPattern, defaults } = isPlainObject(entry) ? entry : ({} as Dictionary);
      return { index, uriPattern: String(uriPattern), defaults: isPlainObject(defaults) ? defaults : {} };
    });
    this.#compiled = project.kernel.attempt(() => router(project.kernel).routes) ?? [];
    const places = new Set(this.#compiled.map(({ origin }) => formatLocation(origin)));
    this.#dropped = this.written.filter(({ index }) => {
      const { providerFactory } = manager.getConfiguration<Dictionary>('Routes', [index]);
      const isPlaced = /AttributeRoutes/.test(String(providerFactory)) && project.porting.absentClasses.length === 0;
      return !isPlaced && !places.has(formatLocation(manager.originOf('Routes', [index]) ?? {}));
    });
    this.#isIncomplete =
      project.isBroken('Routes') ||
      project.isBroken('Settings', 'routes') ||
      project.findings.all.some(({ code }) => code === 'CONFIGURATION_ROUTES_INVALID');
  }

  get count(): number {
    return this.#compiled.length + this.#dropped.length;
  }

  whyUnresolved(values: RouteValues): MillraceError | undefined {
    if (this.#isIncomplete || canResolve(this.#compiled, values)) return undefined;
    return this.#dropped.some((route) => mayLeadTo(route, values))
      ? undefined
      : unresolvedError(this.#compiled, values);
  }

  /** As `whyUnresolved`, for a link whose arguments are not known. */
  whyUnreachable(target: RouteValues): MillraceError | undefined {
    return canResolveTarget(this.#compiled, target) ? undefined : this.whyUnresolved(target);
  }

  /** A controller that no route leads to may be meant for sub-requests. */
  leadTo(address: ControllerAddress): boolean {
    if (this.#compiled.some((route) => leadsTo(route, address))) return true;
    const { packageKey, subpackageKey = '', controllerName } = address;
    const values = { '@package': packageKey, '@subpackage': subpackageKey, '@controller': controllerName };
    return this.#dropped.some((route) => mayLeadTo(route, values));
  }
}

/** A route that did not compile may lead wherever its text does not rule out. */
function mayLeadTo({ uriPattern, defaults }: WrittenRoute, values: RouteValues): boolean {
  return TARGET_KEYS.every((key) => {
    const [fixed, wanted] = [defaults[key], values[key]];
    if (typeof fixed !== 'string' || typeof wanted !== 'string' || uriPattern.includes(`{${key}}`)) return true;
    return fixed.toLowerCase() === wanted.toLowerCase();
  });
}

export function checkRoutes(project: Project, routes: KnownRoutes, controllers: Controllers): void {
  checkKeys(project, 'Routes', ROUTE_KEYS);
  for (const route of routes.written) checkTarget(project, route, controllers);
  checkSlugPatterns(project);
  for (const { route, shadowedBy } of findShadowedRoutes(router(project.kernel))) {
    const others = shadowedBy.map(({ uriPattern, origin }) => `"${uriPattern}" (${formatLocation(origin)})`);
    const reason = `No request reaches the route "${route.uriPattern}". It is shadowed by ${others.join(' and ')}.`;
    const problem = checkError('CHECK_ROUTE_SHADOWED', reason, {
      ...route.origin,
      hint: 'The first route that matches wins. Move this one up, or give it another pattern or other httpMethods.',
    });
    project.findings.add(shadowedBy.every((other) => seemsIntended(route, other)) ? 'warning' : 'error', problem);
  }
}

/** A route that builds other links to the same action, or that another file overrides outright. */
function seemsIntended(route: RouteListing, earlier: RouteListing): boolean {
  const targetOf = ({ defaults }: RouteListing): string => TARGET_KEYS.map((key) => defaults[key]).join();
  if (targetOf(route).toLowerCase() === targetOf(earlier).toLowerCase()) return true;
  return route.uriPattern === earlier.uriPattern && route.origin.file !== earlier.origin.file;
}

function checkTarget(project: Project, { index, uriPattern, defaults }: WrittenRoute, controllers: Controllers): void {
  const [packageKey, subpackageKey, controllerName, actionName] = TARGET_KEYS.map((key) =>
    uriPattern.includes(`{${key}}`) ? UNKNOWN_VALUE : defaults[key] == null ? undefined : String(defaults[key]),
  );
  if (typeof packageKey !== 'string' || typeof controllerName !== 'string' || typeof subpackageKey === 'symbol') return;
  const address = { packageKey, subpackageKey: subpackageKey || undefined, controllerName };
  const key = controllers.find(address) ? '@action' : '@controller';
  const place = configurationManager(project.kernel).originOf('Routes', [index, 'defaults', key]) ?? {};
  const problem = controllers.whyMissing(address, typeof actionName === 'string' ? actionName : undefined, place);
  if (problem) project.findings.add('error', problem);
}
