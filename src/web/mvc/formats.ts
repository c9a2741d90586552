import Negotiator from 'negotiator';
import type { Dictionary } from '../../base/values/index.ts';
import { ExecutionSlot } from '../../base/execution/index.ts';
import { isJsonType, type HttpRequest } from '../../http/index.ts';
import type { ActionRequest } from './action-request.ts';
import { mvcError } from './errors.ts';

/** The format in which the action answers, and so its error page too. */
export const answeredFormat = new ExecutionSlot<string>('The format of the response');

/** The formats that a request may ask for, and their media types. */
export class Formats {
  readonly #mediaTypes: ReadonlyMap<string, string>;
  readonly #contentTypes: ReadonlyMap<string, string>;

  constructor(mediaTypes: Readonly<Dictionary<string | null>>) {
    const entries = Object.entries(mediaTypes).filter((entry): entry is [string, string] => entry[1] !== null);
    this.#mediaTypes = new Map(entries);
    this.#contentTypes = new Map(entries.map(([format, mediaType]) => [format, withCharset(mediaType)]));
  }

  /** Throws for an unknown format. */
  contentTypeOf(format: string): string {
    const contentType = this.#contentTypes.get(format);
    if (contentType !== undefined) return contentType;
    throw mvcError('MVC_FORMAT_UNKNOWN', `The @format "${format.slice(0, 50)}" is unknown.`, {
      hint: 'To offer it, add it with its media type to the setting Neos.Flow.mvc.formats.',
    });
  }

  /** Settles the request's format among what a controller offers, and gives the `Content-Type`. */
  negotiate(request: ActionRequest, offered: readonly string[]): string {
    const named = request.isFormatNegotiable ? [] : offered.filter((type) => this.#formatOf(type) === request.format);
    // Routes often name html as a matter of course, even for a controller that has none.
    const candidates = named.length === 0 && request.format === 'html' ? offered : named;
    const accepted = request.isMainRequest ? acceptedAmong(request.httpRequest, candidates) : candidates[0];
    const mediaType = accepted ?? named[0];
    if (mediaType === undefined) {
      this.contentTypeOf(request.format);
      throw mvcError('MVC_NOT_ACCEPTABLE', `This address offers only ${offered.join(', ')}.`);
    }
    request.format = this.#formatOf(mediaType);
    return withCharset(mediaType);
  }

  #formatOf(mediaType: string): string {
    for (const [format, known] of this.#mediaTypes) if (known === mediaType) return format;
    return /\w*$/.exec(mediaType)![0];
  }
}

export function withCharset(mediaType: string): string {
  return /^text\/[^;]*$/.test(mediaType) ? `${mediaType}; charset=utf-8` : mediaType;
}

/** Whether the client would rather have an error as data than as a page. */
export function prefersJson(request: HttpRequest): boolean {
  const format = answeredFormat.get();
  if (format === 'json' || (format === undefined && request.path.endsWith('.json'))) return true;
  const json = ['application/json', 'application/problem+json'];
  const accepted = acceptedAmong(
    request,
    isJsonType(request.mediaType) ? [...json, 'text/html'] : ['text/html', ...json],
  );
  return isJsonType(accepted);
}

function acceptedAmong(request: HttpRequest, mediaTypes: readonly string[]): string | undefined {
  return new Negotiator({ headers: { accept: request.header('accept') || '*/*' } }).mediaType([...mediaTypes]);
}
