import { andThen, isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { isPlainObject } from '../../../base/values/index.ts';
import { fromFetchResponse, HttpResponse, isStreamed } from '../../../http/index.ts';
import { containStoredBody } from '../../../data/resources/index.ts';
import type { ActionContext } from '../controllers/action-context.ts';
import type { ActionDefinition } from '../controllers/controller-catalog.ts';
import { mvcError } from '../errors.ts';
import { withCharset } from '../formats.ts';
import type { View } from '../view.ts';

/** Whether an action that returned nothing has left the body to its view. */
export function needsView({ body, status, headers }: HttpResponse): boolean {
  return body === undefined && status !== 204 && status !== 304 && !(status >= 300 && headers.location !== undefined);
}

export function renderView(view: View, { response }: ActionContext, contentType: string): MaybePromise<HttpResponse> {
  return andThen(view.render(), (body) => {
    // A view's plain JSON does not replace a negotiated dialect of it.
    const own = view.mediaType === 'application/json' && contentType.endsWith('+json') ? undefined : view.mediaType;
    response.headers['content-type'] ??= own === undefined ? contentType : withCharset(own);
    response.body = body;
    return response;
  });
}

/** Adds the headers for a body that the action has given. */
export function describeBody(response: HttpResponse, contentType: string): void {
  containStoredBody(response, contentType);
  response.headers['content-type'] ??= contentType;
}

/** Turns what an action returned into its response. */
export function responseFor(
  result: unknown,
  { response }: ActionContext,
  contentType: string,
  action: ActionDefinition,
): HttpResponse {
  if (result instanceof HttpResponse) {
    if (result !== response) merge(response, result);
    containStoredBody(response, contentType);
  } else if (typeof result === 'string' || result instanceof Uint8Array || isStreamed(result)) {
    response.body = result;
    describeBody(response, contentType);
  } else if (isPlainObject(result) || Array.isArray(result)) {
    response.body = jsonOf(result, action);
    response.headers['content-type'] ??= contentType.endsWith('+json') ? contentType : 'application/json';
  } else if (result instanceof Response) {
    return merge(response, fromFetchResponse(result));
  } else {
    const kind = typeof result === 'object' ? `an instance of ${result!.constructor.name}` : `a ${typeof result}`;
    const hint = 'Return nothing, a string, plain data, bytes, a stream or a response. Entities go through a JsonView.';
    throw invalidResult(action, kind, hint);
  }
  return response;
}

function jsonOf(data: object, action: ActionDefinition): string {
  // A replacer is slow, so it runs only after a bigint has thrown, or where `{}` may stand for a promise.
  try {
    const json = JSON.stringify(data);
    if (!json.includes('{}')) return json;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  return JSON.stringify(data, function (this: unknown, key, value: unknown) {
    if (isThenable(value) && (isPlainObject(this) || Array.isArray(this))) {
      throw invalidResult(action, `data in which "${key}" is still to be loaded`, 'Put "await" before that value.');
    }
    return typeof value === 'bigint' ? String(value) : value;
  });
}

function invalidResult({ controller, method, file }: ActionDefinition, what: string, hint: string): Error {
  const { objectName } = controller.facts;
  const reason = `${objectName}.${method.name}() returned ${what}.`;
  return mvcError('MVC_RESULT_INVALID', reason, { file, line: method.line, hint });
}

/** The returned response is left as it is, since an application may hand out the same one to every request. */
function merge(prepared: HttpResponse, returned: HttpResponse): HttpResponse {
  prepared.status = returned.status;
  prepared.body = returned.body;
  for (const [name, value] of Object.entries(returned.headers)) {
    prepared.headers[name] = name === 'set-cookie' ? [prepared.headers[name] ?? [], value].flat() : value;
  }
  return prepared;
}
