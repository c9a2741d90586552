export { absoluteBaseUri, configuredBaseUri, currentBaseUri, currentOrBaseRequest } from './base-uri.ts';
export { isJsonType } from './bodies/body-parser.ts';
export { limitHint, type RequestLimits } from './bodies/limits.ts';
export { parseUrlEncoded } from './bodies/url-encoded.ts';
export { httpError } from './errors.ts';
export { currentHttpRequest, currentLimits, HttpRequest } from './messages/http-request.ts';
export { HttpResponse, isStreamed, type CookieOptions } from './messages/http-response.ts';
export { initiatorOf, isCrossOrigin } from './messages/request-origin.ts';
export { holdUntilSent } from './messages/response-body.ts';
export { UploadedFile } from './messages/uploaded-file.ts';
export { MethodOverrideMiddleware } from './middleware/method-override-middleware.ts';
export { chainMiddlewares, type Middleware, type RequestHandler } from './middleware/middleware.ts';
export { httpModule } from './module.ts';
export { DETAILS_WITHHELD, isFromDeveloper, type Developers } from './protection/developer-access.ts';
export { isLocalHost } from './protection/host-patterns.ts';
export { fromFetchResponse, type FetchOptions } from './server/fetch-adapter.ts';
export { closeUnlessUsed, listenOn, type ListeningAddress, type ListenOptions } from './server/listening.ts';
export type { MountOptions, NodeHandler } from './server/node-adapter.ts';
export { Readiness } from './server/readiness.ts';
export { currentRequestExecution, isForHostServer, noteRefusal, RequestExecution } from './server/request-execution.ts';
export type { RequestEvent } from './server/request-processor.ts';
export { httpServer } from './server/services.ts';
export {
  bodyParser,
  developers,
  httpSettings,
  middlewareChain,
  securityHeaders,
  type NamedMiddleware,
} from './services.ts';
