import { STATUS_CODES } from 'node:http';
import { messageOf, MillraceError } from '../../../base/errors/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { escapeHtml, shortened } from '../../../base/text/index.ts';
import {
  DETAILS_WITHHELD,
  HttpResponse,
  isFromDeveloper,
  type Developers,
  type HttpRequest,
} from '../../../http/index.ts';
import { ValidationResult } from '../../validation/index.ts';
import { answeredFormat, prefersJson, type Formats } from '../formats.ts';
import { MAX_HINT_LENGTH, MAX_MESSAGE_LENGTH, publicPage, type Problem } from './public-page.ts';
import { renderingOptionsFor, type ExceptionHandlerSettings, type RenderingOptions } from './rendering-groups.ts';

export interface ErrorPagesOptions {
  readonly settings: ExceptionHandlerSettings;
  readonly formats: Formats;
  /** Undefined in Production, where no client learns anything about the server. */
  readonly developers: Developers | undefined;
  readonly hasContentSecurityPolicy: boolean;
  readonly rootPath: string;
  readonly log: (error: unknown, request: HttpRequest, status: number) => void;
  readonly renderTemplate: (request: HttpRequest, options: RenderingOptions, variables: Dictionary) => Promise<string>;
}

const FAULT_MESSAGE = 'The server could not complete the request.';

/** Answers a request that has failed, by status and format. */
export class ErrorPages {
  constructor(private readonly options: ErrorPagesOptions) {}

  async respond(error: unknown, request: HttpRequest): Promise<HttpResponse> {
    const problem = this.#problemOf(error, request);
    const format = prefersJson(request) ? 'json' : (answeredFormat.get() ?? 'html');
    const rendering = renderingOptionsFor(this.options.settings, error, problem.status, format);
    if (rendering.logException ?? problem.status >= 500) this.options.log(error, request, problem.status);

    const [contentType, body] =
      (await this.#ownPage(problem, request, rendering, format)) ?? (await this.#page(problem, error, request, format));
    const headers = { 'content-type': contentType, 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };
    const response = new HttpResponse(body, { status: problem.status, headers });
    if (problem.requestId) response.setHeader('x-request-id', problem.requestId);
    if (error instanceof MillraceError && 'allow' in error)
      response.setHeader('allow', [error.allow].flat().join(', '));
    if (error instanceof MillraceError && 'retryAfter' in error)
      response.setHeader('retry-after', String(error.retryAfter));
    if (error instanceof MillraceError && 'challenge' in error)
      response.setHeader('www-authenticate', String(error.challenge));
    return response;
  }

  #showsDetailsTo(request: HttpRequest): boolean {
    const { developers } = this.options;
    return developers !== undefined && isFromDeveloper(request, developers);
  }

  #problemOf(error: unknown, request: HttpRequest): Problem {
    const known = error instanceof MillraceError ? error : undefined;
    const status = known && known.status >= 400 && known.status <= 599 ? known.status : 500;
    const showsDetails = this.#showsDetailsTo(request);
    const isShown = status < 500 || showsDetails;
    const faultMessage = this.options.developers ? `${FAULT_MESSAGE}\n${DETAILS_WITHHELD}` : FAULT_MESSAGE;
    return {
      status,
      title: STATUS_CODES[status] ?? 'Error',
      message: isShown ? shortened(known?.reason ?? messageOf(error), MAX_MESSAGE_LENGTH) : faultMessage,
      code: isShown ? known?.code : undefined,
      hint: showsDetails && known?.hint ? shortened(known.hint, MAX_HINT_LENGTH) : undefined,
      requestId: status >= 500 ? request.id : undefined,
      errors: known && 'results' in known && known.results instanceof ValidationResult ? known.results : undefined,
    };
  }

  /** The application's template. If that fails too, the built-in page stands in. */
  async #ownPage(
    problem: Problem,
    request: HttpRequest,
    rendering: RenderingOptions,
    format: string,
  ): Promise<[string, string] | undefined> {
    if (!rendering.templatePathAndFilename) return undefined;
    const { status: statusCode, title: statusMessage, requestId: referenceCode, message, code } = problem;
    // The template gets a stand-in for the error, so that it cannot show what Production must not.
    const exception = { message, code, statusCode, referenceCode };
    const variables = { ...rendering.variables, exception, statusCode, statusMessage, referenceCode };
    const ownFormat = rendering.format ?? format;
    try {
      const body = await this.options.renderTemplate(request, { ...rendering, format: ownFormat }, variables);
      return [this.options.formats.contentTypeOf(ownFormat), body];
    } catch (templateError) {
      this.options.log(templateError, request, 500);
      return this.#showsDetailsTo(request)
        ? this.#page(this.#problemOf(templateError, request), templateError, request, format)
        : undefined;
    }
  }

  async #page(problem: Problem, error: unknown, request: HttpRequest, format: string): Promise<[string, string]> {
    const contentType = format === 'json' ? 'application/json' : this.options.formats.contentTypeOf(format);
    if (contentType.endsWith('json')) return ['application/json', JSON.stringify(problem)];
    if (contentType.endsWith('xml')) return ['application/xml', xmlOf(problem)];
    if (!contentType.startsWith('text/html')) {
      return ['text/plain; charset=utf-8', `${problem.status} ${problem.title}\n\n${problem.message}\n`];
    }
    const nonce = this.options.hasContentSecurityPolicy ? request.cspNonce : undefined;
    if (!this.#showsDetailsTo(request)) return [contentType, publicPage(problem, nonce)];
    const { developmentPage } = await import('./development-page.ts');
    const occasion = `${request.method} ${request.path}`;
    return [contentType, developmentPage(problem, error, occasion, this.options.rootPath, nonce)];
  }
}

function xmlOf({ errors: _errors, ...problem }: Problem): string {
  const elements = Object.entries(problem)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `<${name}>${escapeHtml(String(value).replace(/(?![\n\t])\p{Cc}/gu, ''))}</${name}>`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<error>${elements.join('')}</error>\n`;
}
