import type { ControllerAddress } from '../controller-address.ts';
import { scalarText } from '../route-values.ts';
import type { Route } from '../route.ts';
import { takesFromQuery } from './appended-target.ts';

/** What a request is for where nothing names another. */
export const DEFAULT_CONTROLLER = 'Standard';
export const DEFAULT_ACTION = 'index';

/** Whether some URL of the route names this controller and, if one is given, this action. */
export function leadsTo(route: Route, address: ControllerAddress, actionName?: string): boolean {
  const mayName = (key: string, wanted: string, fallback = ''): boolean => {
    const isOpen = route.steps.some((step) => step.kind === 'dynamic' && step.name === key);
    if (isOpen || takesFromQuery(route, key)) return true;
    const fixed = scalarText(route.defaults[key]) || fallback;
    return fixed.toLowerCase() === wanted.toLowerCase();
  };
  return (
    mayName('@package', address.packageKey) &&
    mayName('@subpackage', address.subpackageKey ?? '') &&
    mayName('@controller', address.controllerName, DEFAULT_CONTROLLER) &&
    (actionName === undefined || mayName('@action', actionName, DEFAULT_ACTION))
  );
}
