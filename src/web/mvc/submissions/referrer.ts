import { isDeepStrictEqual } from 'node:util';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { writeOnlyAllowedObjects } from '../../../data/persistence/index.ts';
import type { Referrer, ReferringPage } from '../../mapping/index.ts';
import { buildQueryString } from '../../routing/index.ts';
import type { ActionRequest } from '../action-request.ts';
import { forwardedRequest } from '../dispatch/forwarding.ts';
import { targetNamesIn } from './form-targets.ts';
import { PageRequest } from './page-request.ts';
import { withoutPasswords } from './posted-values.ts';

type IdentifierOf = (object: object) => string | undefined;

const FORM_FIELDS = new Set(['__referrer', '__trustedProperties', '__csrfToken']);

/** All that it takes to repeat the request that shows a form. */
export function referrerOf(showing: ActionRequest, identifierOf: IdentifierOf): Omit<Referrer, 'scope' | 'identity'> {
  const first = firstOf(showing);
  if (first.returnsTo) return first.returnsTo.referrer;
  // A page is repeated from its start, so that it passes all its guards. What was posted to must not run again.
  const request = showing.httpRequest.isSafe ? first : showing;
  const { packageKey, subpackageKey, controllerName, actionName, trustedFields: fields } = request;
  const open = dataOf(request.linkArguments, identifierOf) as Dictionary;
  const all = dataOf(withoutPasswords(request.arguments, request.httpRequest), identifierOf) as Dictionary;
  const input = fields || !isDeepStrictEqual(open, all) ? { arguments: all, fields } : undefined;
  const page = pageOf(request, identifierOf);
  return { packageKey, subpackageKey, controllerName, actionName, arguments: open, input, page };
}

/** The request that shows the form again which `submission` has sent. The dispatcher decides whether it may. */
export function requestFor(referrer: Referrer, submission: ActionRequest, failure?: string): ActionRequest {
  const { page, actionName } = referrer;
  // A link, which needs no CSRF token, must not stand for what was posted.
  const input = page.posted && submission.httpRequest.isSafe ? undefined : referrer.input;
  const target = {
    package: referrer.packageKey,
    subpackage: referrer.subpackageKey ?? '',
    controller: referrer.controllerName,
  };
  const httpRequest = new PageRequest(submission.httpRequest, page);
  const request = forwardedRequest(submission, actionName, (input ?? referrer).arguments, target, httpRequest);
  // A login form's credentials are among these.
  for (const name in request.internalArguments) delete request.internalArguments[name];
  // Such as the page of a list, on which the form was.
  const query = request.isMainRequest && !page.posted ? httpRequest.query : {};
  for (const name in query) if (name.startsWith('--')) request.setArgument(name, request.argument(name) ?? query[name]);
  // The second step of a wizard got its arguments from the first step's form.
  request.trustedFields = input?.fields;
  request.returnsTo = { referrer, submission, failure };
  request.submittedArguments = submission.arguments;
  request.submittedIdentity = referrer.identity;
  // The client chose this action, and has been through it before.
  writeOnlyAllowedObjects();
  return request;
}

function firstOf(request: ActionRequest): ActionRequest {
  return request.forwardedFrom && !request.returnsTo ? firstOf(request.forwardedFrom) : request;
}

function pageOf(request: ActionRequest, identifierOf: IdentifierOf): ReferringPage {
  const { hostname, relativePath, receivedPath, mountPath, query, routeValues = {}, isSafe } = request.httpRequest;
  const routed = firstOf(request.mainRequest);
  const way = request.forwardedFrom ? 'forwarded' : 'direct';
  return {
    hostname,
    path: relativePath,
    receivedPath: receivedPath === mountPath + relativePath ? undefined : receivedPath,
    query: buildQueryString(
      dataOf(withoutPasswords(query, request.httpRequest), identifierOf) as Dictionary,
      identifierOf,
    ),
    arguments: routed === request ? undefined : identitiesIn(dataOf(routed.linkArguments, identifierOf) as Dictionary),
    target: targetNamesIn(routeValues),
    posted: isSafe ? undefined : way,
  };
}

/** Leaves out what the arguments would change of stored entities. */
function identitiesIn(values: Dictionary): Dictionary {
  const entries = Object.entries(values).map(([name, value]) => {
    const identity = isPlainObject(value) ? value.__identity : undefined;
    return [name, identity ? { __identity: identity } : value];
  });
  return Object.fromEntries(entries) as Dictionary;
}

/**
 * After a forward, arguments may be objects. An entity is kept by its identifier, and an upload or the like not at all.
 * Nor are the hidden fields of a GET form, or each page would contain all those before it.
 */
function dataOf(value: unknown, identifierOf: IdentifierOf): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map((item) => dataOf(item, identifierOf));
  if (!isPlainObject(value)) return identifierOf(value);
  const entries = Object.entries(value).filter(([name]) => !FORM_FIELDS.has(name));
  return Object.fromEntries(entries.map(([name, item]) => [name, dataOf(item, identifierOf)]));
}
