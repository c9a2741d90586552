import type { Dictionary } from '../../../base/values/index.ts';
import type { HttpRequest } from '../../../http/index.ts';
import { TARGET_KEYS } from '../../routing/index.ts';
import { ActionRequest } from '../action-request.ts';

/** Where an action is. Whatever is left out is as in the current request. */
export interface ActionTarget {
  readonly controller?: string | undefined;
  /** A package key, which may carry a subpackage: `Acme.Blog\Admin`. */
  readonly package?: string | undefined;
  /** Empty for none. */
  readonly subpackage?: string | undefined;
  readonly format?: string | undefined;
}

/** A target that names a package and no subpackage has none. */
export function splitTarget(target: ActionTarget): Record<'packageKey' | 'subpackageKey', string | undefined> {
  const [packageKey, ...subpackage] = target.package?.split('\\') ?? [];
  return { packageKey, subpackageKey: target.subpackage ?? (packageKey && subpackage.join('\\')) };
}

export function forwardedRequest(
  origin: ActionRequest,
  actionName: string,
  values: Dictionary,
  target: ActionTarget,
  httpRequest: HttpRequest = origin.httpRequest,
): ActionRequest {
  const { packageKey = origin.packageKey, subpackageKey = origin.subpackageKey } = splitTarget(target);
  const request = new ActionRequest(origin.parent ?? origin.httpRequest, {
    packageKey,
    subpackageKey,
    controllerName: target.controller ?? origin.controllerName,
    actionName,
    format: target.format ?? origin.format,
    argumentNamespace: origin.argumentNamespace,
    httpRequest,
  });
  request.forwardedFrom = origin;
  request.isFormatNegotiable = origin.isFormatNegotiable && target.format === undefined;
  // With the referrer, a form's own action that fails validation would return to itself.
  const { __referrer, ...internalArguments } = origin.internalArguments;
  Object.assign(request.internalArguments, internalArguments);
  Object.assign(request.pluginArguments, origin.pluginArguments);
  request.submittedArguments = origin.submittedArguments;
  request.submittedValidationResults = origin.submittedValidationResults;
  request.submittedIdentity = origin.submittedIdentity;
  // The values may be a client's, and only the caller chooses the action.
  for (const name in values) if (!TARGET_KEYS.includes(name)) request.setArgument(name, values[name]);
  if (request.internalArguments.__trustedProperties === internalArguments.__trustedProperties) {
    request.trustedFields = origin.trustedFields;
  }
  return request;
}
