import { isDeepStrictEqual } from 'node:util';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { HttpRequest } from '../../../http/index.ts';
import type { FormTarget } from '../../mapping/index.ts';
import {
  DEFAULT_ACTION,
  DEFAULT_CONTROLLER,
  mergeValues,
  namespacesOf,
  TARGET_KEYS,
  targetOf,
  valueAt,
  type Router,
} from '../../routing/index.ts';
import type { ActionRequest } from '../action-request.ts';

const DEFAULT_NAMES = { '@controller': DEFAULT_CONTROLLER.toLowerCase(), '@action': DEFAULT_ACTION };

/** Whether a request has reached the action, by the method, to which a form's target leads. */
export async function isSentTo(
  [method, address]: FormTarget,
  request: ActionRequest,
  router: Router,
): Promise<boolean> {
  const { httpRequest } = request;
  if (method !== (httpRequest.method === 'HEAD' ? 'GET' : httpRequest.method)) return false;
  const target = new HttpRequest({ method, uri: `/${address}` });
  const routed = await routeValuesOf(target, httpRequest, router);
  if (routed === undefined || !isSameAction(routed, httpRequest.routeValues ?? {})) return false;
  const signed = mergeValues(target.query, routed);
  const body = isPlainObject(httpRequest.parsedBody) ? httpRequest.parsedBody : {};
  const sent = [httpRequest.routeValues ?? {}, body, httpRequest.query];
  for (let level = request; level.parent; level = level.parent) {
    if (!isSubRequestFor(level, signed, sent)) return false;
  }
  return true;
}

/** The values that name actions, in lower case and with those of sub-requests. */
export function targetNamesIn(values: Dictionary): Dictionary {
  const names: Dictionary = {};
  for (const [key, value] of Object.entries(values)) {
    const nested = isPlainObject(value) ? targetNamesIn(value) : {};
    if (Object.keys(nested).length > 0) names[key] = nested;
    else if (TARGET_KEYS.includes(key) && textOf(value)) names[key] = textOf(value);
  }
  return names;
}

async function routeValuesOf(
  target: HttpRequest,
  actual: HttpRequest,
  router: Router,
): Promise<Dictionary | undefined> {
  const { method, relativePath, query } = target;
  // A middleware may have rewritten the path to which the form was sent.
  const isSamePath = relativePath === actual.relativePath || actual.basePath + relativePath === actual.receivedPath;
  const isSameUri = isSamePath && TARGET_KEYS.every((key) => query[key] === actual.query[key]);
  if (isSameUri) return actual.routeValues ?? {};
  return router.match({ method, relativePath, routeParameters: actual.routeParameters }, query);
}

function isSameAction(one: Dictionary, other: Dictionary): boolean {
  const namesOf = (values: Dictionary): unknown[] => {
    const names: Dictionary = { ...DEFAULT_NAMES, ...targetNamesIn(values) };
    return TARGET_KEYS.map((key) => names[key]);
  };
  return isDeepStrictEqual(namesOf(one), namesOf(other));
}

/** The client chooses a sub-request's action, in the body too. What the form left open, the client must leave so. */
function isSubRequestFor(request: ActionRequest, signed: Dictionary, sent: readonly Dictionary[]): boolean {
  const namespaces = namespacesOf(request);
  if (namespaces.length === 0) return true;
  let first = request;
  while (first.forwardedFrom) first = first.forwardedFrom;
  return TARGET_KEYS.every((key) => {
    const path = [...namespaces, key];
    const wanted = textOf(valueAt(signed, path));
    const chosen = sent.map((values) => valueAt(values, path)).find((value) => value !== undefined);
    return chosen === undefined ? !wanted || wanted === textOf(targetOf(first)[key]) : wanted === textOf(chosen);
  });
}

function textOf(name: unknown): string {
  return typeof name === 'string' ? name.toLowerCase() : '';
}
