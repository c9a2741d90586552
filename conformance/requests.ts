import type { Dictionary } from '../src/base/values/plain-data.ts';
import { HttpRequest } from '../src/http/messages/http-request.ts';
import { ActionRequest } from '../src/web/mvc/action-request.ts';
import { DEFAULT_BASE_URI } from './suite.ts';

export interface RequestCase {
  readonly package?: string;
  readonly subpackage?: string;
  readonly controller?: string;
  readonly action: string;
  readonly format?: string;
  readonly arguments?: Dictionary;
  readonly uri?: string;
  readonly parent?: RequestCase;
  readonly argumentNamespace?: string;
}

export function httpRequestFor(uri: string, baseUri = DEFAULT_BASE_URI, method = 'GET'): HttpRequest {
  return new HttpRequest({ uri, method, basePath: new URL(baseUri).pathname.replace(/\/?$/, '/') });
}

export function actionRequestFor(request: RequestCase, baseUri = DEFAULT_BASE_URI): ActionRequest {
  const parent = request.parent
    ? actionRequestFor(request.parent, baseUri)
    : httpRequestFor(request.uri ?? baseUri, baseUri);
  return new ActionRequest(parent, {
    packageKey: request.package,
    subpackageKey: request.subpackage,
    controllerName: request.controller,
    actionName: request.action,
    format: request.format,
    argumentNamespace: request.argumentNamespace,
    arguments: request.arguments,
  });
}
