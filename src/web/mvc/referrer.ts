import { isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { writeOnlyAllowedObjects } from '../../data/persistence/index.ts';
import type { Referrer } from '../mapping/index.ts';
import type { ActionRequest } from './action-request.ts';
import { forwardedRequest } from './dispatch/forwarding.ts';

type IdentifierOf = (object: object) => string | undefined;

/** All that it takes to repeat the request that shows a form. */
export function referrerOf(request: ActionRequest, identity: string, identifierOf: IdentifierOf): Referrer {
  const { packageKey, subpackageKey, controllerName, actionName } = request;
  const values = dataOf(request.arguments, identifierOf) as Dictionary;
  const trustedProperties = request.internalArguments.__trustedProperties;
  return { packageKey, subpackageKey, controllerName, actionName, arguments: values, trustedProperties, identity };
}

/** The request that shows the form again which `submission` has sent. */
export function requestFor(referrer: Referrer, submission: ActionRequest): ActionRequest {
  const request = forwardedRequest(submission, referrer.actionName, referrer.arguments, {
    package: referrer.packageKey,
    subpackage: referrer.subpackageKey ?? '',
    controller: referrer.controllerName,
  });
  // The second step of a wizard got its arguments from the first step's form.
  request.internalArguments.__trustedProperties = referrer.trustedProperties;
  request.submittedArguments = submission.arguments;
  request.submittedIdentity = referrer.identity;
  // The client chose this action, and has been through it before.
  writeOnlyAllowedObjects();
  return request;
}

/** After a forward, arguments may be objects. An entity is kept by its identifier, and an upload or the like not at all. */
function dataOf(value: unknown, identifierOf: IdentifierOf): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map((item) => dataOf(item, identifierOf));
  if (!isPlainObject(value)) return identifierOf(value);
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, dataOf(item, identifierOf)]));
}
