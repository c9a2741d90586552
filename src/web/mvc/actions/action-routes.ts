import { acceptsMethod, leadsTo, type Route } from '../../routing/index.ts';
import type { ActionDefinition } from '../controllers/controller-catalog.ts';
import { isChosenByMethod, REST_ENTRY, restMethodsOf } from './rest-actions.ts';

/** The methods by which a route leads to an action. Empty means any, and undefined none. */
export function methodsLeadingTo(action: ActionDefinition, route: Route): readonly string[] | undefined {
  const { controller, actionName } = action;
  if (isChosenByMethod(controller, actionName)) return undefined;
  if (leadsTo(route, controller, actionName)) return route.httpMethods;
  if (!controller.isRest || !leadsTo(route, controller, REST_ENTRY)) return undefined;
  const methods = restMethodsOf(action).filter((method) => acceptsMethod(route, method));
  return methods.length > 0 ? methods : undefined;
}

/** A route for any method counts as one for GET. */
export function methodsOfRoutesTo(action: ActionDefinition, routes: readonly Route[]): Set<string> {
  const ways = routes.map((route) => methodsLeadingTo(action, route)).filter((methods) => methods !== undefined);
  return new Set(ways.flatMap((methods) => (methods.length === 0 ? 'GET' : methods)));
}
