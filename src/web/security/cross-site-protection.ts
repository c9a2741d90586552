import type { MillraceError } from '../../base/errors/index.ts';
import { initiatorOf, isCrossOrigin, type HttpRequest } from '../../http/index.ts';
import { securityError } from './errors.ts';

/** Decides what a page of another origin may make a browser do here. */
export class CrossSiteProtection {
  constructor(
    private readonly trustedOrigins: ReadonlySet<string>,
    readonly isStrict: boolean,
  ) {}

  isForeign(request: HttpRequest): boolean {
    return isCrossOrigin(request) && !this.trustedOrigins.has(initiatorOf(request) ?? '');
  }

  /**
   * A link in a mail and the way back from an identity provider look like any other site's link. Applications have
   * relied on them, so only the strict setting asks that they be declared.
   */
  allowsLogin(request: HttpRequest): boolean {
    return (!this.isStrict && isPageRequest(request)) || !this.isForeign(request);
  }
}

/** Neither a form that was sent, nor what a page fetched. */
export function isPageRequest(request: HttpRequest): boolean {
  return request.method === 'GET' && (request.header('sec-fetch-dest') ?? 'document') === 'document';
}

/** Undefined unless the text is a scheme and a host, and at most a port. */
export function parseOrigin(text: string): string | undefined {
  if (!/^[a-z][a-z\d+.-]*:\/\/[^/?#@*\s]+\/?$/i.test(text) || !URL.canParse(text)) return undefined;
  const { protocol, host } = new URL(text);
  return `${protocol}//${host}`;
}

/** @param exception How to allow it for every origin. */
export function crossSiteRefusal(deed: string, exception: string): MillraceError {
  return securityError('CROSS_SITE_REQUEST', `Another site may not ${deed}.`, {
    hint: `To allow it, list the site in Neos.Flow.security.crossSiteProtection.trustedOrigins, or ${exception}.`,
  });
}
