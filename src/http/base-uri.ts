import { currentExecution } from '../base/execution/index.ts';
import { service, type Kernel } from '../core/kernel/index.ts';
import { setting } from '../core/configuration/index.ts';
import { currentHttpRequest, HttpRequest } from './messages/http-request.ts';

/** `Neos.Flow.http.baseUri`, with a slash at its end. */
export const configuredBaseUri = service((kernel): string | undefined => {
  const value = setting<unknown>(kernel, 'Neos.Flow.http.baseUri');
  return typeof value === 'string' && value !== '' ? value.replace(/\/?$/, '/') : undefined;
});

/** The configured base URI, or else that of the current execution. It is `/` where neither tells a host. */
export function currentBaseUri(kernel: Kernel): string {
  return configuredBaseUri(kernel) ?? currentExecution()?.baseUri ?? '/';
}

/** For whoever can't do without a host: it is `localhost` if none is known. */
export function absoluteBaseUri(kernel: Kernel): URL {
  return new URL(currentBaseUri(kernel), 'http://localhost');
}

/** A ViewHelper may ask for `request.httpRequest` in a command too. There it gets a request for the base URI. */
export function currentOrBaseRequest(kernel: Kernel): HttpRequest {
  const current = currentHttpRequest.get();
  if (current) return current;
  const { href, pathname } = absoluteBaseUri(kernel);
  return new HttpRequest({ uri: href, basePath: pathname });
}
