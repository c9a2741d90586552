import { timingSafeEqual } from 'node:crypto';
import { annotationsOf, isPlainObject } from '../../base/values/index.ts';
import type { ConfiguredPart } from '../../core/configuration/index.ts';
import { defineAnnotation } from '../../core/aop/index.ts';
import type { HttpRequest } from '../../http/index.ts';
import type { ActionDefinition, ActionRequest, ActionResolver } from '../mvc/index.ts';
import { AuthenticationController } from './authentication/authentication-controller.ts';
import { crossSiteRefusal, type CrossSiteProtection } from './cross-site-protection.ts';
import type { FirewallFilter } from './firewall.ts';
import type { RequestPattern } from './request-patterns.ts';
import type { SecurityContext } from './security-context.ts';

/** On an action that other sites may post to on behalf of a logged-in visitor. */
export const skipCsrfProtection = defineAnnotation('skipCsrfProtection');

/** A login form may have been loaded before its visitor logged in elsewhere, and so have no token. */
export function skipsCsrfProtection({ controller: { type }, method }: ActionDefinition): boolean {
  if (method.name === 'authenticateAction' && type.prototype instanceof AuthenticationController) return true;
  return annotationsOf(type, 'skipCsrfProtection').some(({ member }) => member === method.name);
}

/** Matches the unsafe requests that a session authenticates and that lack its token. */
export function csrfPattern(context: SecurityContext, actions: ActionResolver): RequestPattern {
  return {
    matchRequest(request) {
      if (request.httpRequest.isSafe) return false;
      const expected = context.csrfToken;
      if (expected === undefined) return false;
      return !tokensIn(request.httpRequest).some((sent) => isSame(sent, expected)) && !isExempt(request, actions);
    },
  };
}

/** Refuses the unsafe requests of other sites, whoever they are made for. */
export function crossSiteFilter(protection: CrossSiteProtection, actions: ActionResolver): FirewallFilter {
  const matchRequest = (request: ActionRequest): boolean =>
    !request.httpRequest.isSafe && protection.isForeign(request.httpRequest) && !isExempt(request, actions);
  const invoke = (): never => {
    throw crossSiteRefusal('send this request', 'put @skipCsrfProtection() on the action');
  };
  const partOf = <Part>(part: Part): ConfiguredPart<Part> => ({
    objectName: 'Millrace\\CrossSiteProtection',
    options: {},
    instance: () => part,
  });
  return { name: 'Neos.Flow:CrossSiteProtection', pattern: partOf({ matchRequest }), interceptor: partOf({ invoke }) };
}

function isExempt(request: ActionRequest, actions: ActionResolver): boolean {
  const action = actions.predict(request);
  return action !== undefined && skipsCsrfProtection(action);
}

function tokensIn(request: HttpRequest): unknown[] {
  const field = isPlainObject(request.parsedBody) ? request.parsedBody.__csrfToken : undefined;
  return [field, request.header('x-flow-csrftoken'), request.query.__csrfToken];
}

function isSame(sent: unknown, expected: string): boolean {
  if (typeof sent !== 'string' || Buffer.byteLength(sent) !== expected.length) return false;
  return timingSafeEqual(Buffer.from(sent), Buffer.from(expected));
}
