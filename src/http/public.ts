export type { FetchOptions } from './fetch-adapter.ts';
export { HttpRequest, type HttpRequestOptions } from './http-request.ts';
export { HttpResponse, type CookieOptions, type HttpResponseOptions, type ResponseBody } from './http-response.ts';
export type { ListeningAddress, ListenOptions } from './listening.ts';
export type { Middleware, RequestHandler } from './middleware.ts';
export type { MountOptions, NodeHandler } from './node-adapter.ts';
export { Readiness } from './readiness.ts';
export type { RequestEvent } from './request-processor.ts';
export { UploadedFile } from './uploaded-file.ts';
