import { annotate, annotationsOf } from '../common/annotations.ts';
import type { Dictionary } from '../common/plain-data.ts';
import type { Reflection } from '../reflection/reflection.ts';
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

const CONTROLLER_NAME = /^(?:(.+?)\\)?Controller\\(.+)Controller$/;

/** The routes that decorators declare, by the object name of their controller. */
export function decoratedRoutes(reflection: Reflection): Map<string, RouteConfiguration[]> {
  const routes = new Map<string, RouteConfiguration[]>();
  for (const { objectName, packageKey, file, abstract } of reflection.all) {
    const type = abstract ? undefined : reflection.classOf(objectName);
    for (const { member = '', options } of type ? annotationsOf<RouteOptions>(type, 'route') : []) {
      const origin = { file, line: reflection.factsOf(objectName)?.methods.find(({ name }) => name === member)?.line };
      const namespace = `${packageKey.replaceAll('.', '\\')}\\`;
      const [, subpackage, controller] = CONTROLLER_NAME.exec(objectName.replace(namespace, '')) ?? [];
      if (controller === undefined || !/.Action$/.test(member)) {
        const hint = 'Put it on a method named …Action of a class named …Controller in a folder Controller.';
        throw routingError('ROUTE_INVALID', `The @route of ${objectName}.${member} is not on an action.`, {
          ...origin,
          hint,
        });
      }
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
      const configuration = readRouteConfiguration({ ...options, name, defaults }, origin);
      routes.set(objectName, [...(routes.get(objectName) ?? []), configuration]);
    }
  }
  return routes;
}
