import type { Kernel } from '../../../core/kernel/index.ts';
import { prepareBinder } from '../../../web/mapping/index.ts';
import { ActionController, invalidArguments, type ActionRequest, type ResolvedAction } from '../../../web/mvc/index.ts';

/** Throws what mapping and validating the arguments would end the request with, where the URL alone decides that. */
export async function tryArguments(kernel: Kernel, resolved: ResolvedAction, request: ActionRequest): Promise<void> {
  const { controller, action } = resolved;
  const binder = prepareBinder(kernel)(action.controller.type, action.method);
  // A body or an initializer may supply arguments, and a form's signed fields would let the input change entities.
  const { __referrer: referrer, __trustedProperties: trustedProperties } = request.internalArguments;
  const isFromForm = (referrer ?? trustedProperties) !== undefined;
  if (!request.httpRequest.isSafe || action.initializers.length > 0 || isFromForm) return;
  const { results } = await binder.bind({ arguments: request.arguments });
  const hasOwnErrorAction = controller['errorAction'] !== ActionController.prototype['errorAction'];
  if (results && !hasOwnErrorAction) throw invalidArguments(results);
}
