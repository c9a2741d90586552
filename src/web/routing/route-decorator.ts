import type { Attempt } from '../../base/errors/index.ts';
import { annotate, annotationsOf, type Dictionary } from '../../base/values/index.ts';
import type { ClassFact, Reflection } from '../../core/reflection/index.ts';
import { controllerAddressOf } from './controller-address.ts';
import { routingError } from './errors.ts';
import { readRouteConfiguration, type RouteConfiguration } from './route-configuration.ts';

/** The options of an entry in Routes.yaml. The action's package, controller and name are added to the defaults. */
export interface RouteOptions {
  readonly name?: string;
  readonly httpMethods?: readonly string[];
  readonly defaults?: Readonly<Dictionary>;
  readonly routeParts?: Readonly<Dictionary<Dictionary>>;
  readonly toLowerCase?: boolean;
  readonly appendExceedingArguments?: boolean;
}

/** Gives an action a route: `@route('posts/{post}', { httpMethods: ['GET'] })`. */
export function route(uriPattern: string, options: RouteOptions = {}) {
  return (_method: unknown, context: ClassMethodDecoratorContext): void =>
    annotate(context, 'route', { ...options, uriPattern });
}

/** The routes that decorators declare, by the object name of their controller. */
export function decoratedRoutes(reflection: Reflection, attempt: Attempt): Map<string, RouteConfiguration[]> {
  const routes = new Map<string, RouteConfiguration[]>();
  for (const facts of reflection.all) {
    const type = facts.abstract ? undefined : reflection.classOf(facts.objectName);
    const declared = (type ? annotationsOf<RouteOptions>(type, 'route') : []).flatMap(
      ({ member = '', options }) => attempt(() => routeOf(facts, member, options)) ?? [],
    );
    if (declared.length > 0) routes.set(facts.objectName, declared);
  }
  return routes;
}

function routeOf(facts: ClassFact, member: string, options: RouteOptions): RouteConfiguration {
  const { objectName, packageKey, file, methods, fields } = facts;
  const origin = { file, line: [...methods, ...fields].find(({ name }) => name === member)?.line };
  const address = controllerAddressOf(objectName, packageKey);
  if (address === undefined || !/.Action$/.test(member)) {
    throw routingError('ROUTE_INVALID', `The @route of ${objectName}.${member} is not on an action.`, {
      ...origin,
      hint: 'Put it on a method named …Action of a class named …Controller in a folder Controller.',
    });
  }
  const { subpackageKey: subpackage, controllerName: controller } = address;
  const action = member.slice(0, -'Action'.length);
  const defaults = {
    '@package': packageKey,
    ...(subpackage && { '@subpackage': subpackage }),
    '@controller': controller,
    '@action': action,
    '@format': 'html',
    ...options.defaults,
  };
  const name = `${packageKey} :: ${controller} :: ${options.name ?? action}`;
  return readRouteConfiguration({ ...options, name, defaults }, origin);
}
