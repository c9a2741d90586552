import type { MillraceError } from '../../base/errors/index.ts';
import { andThen, forEachInTurn, type MaybePromise } from '../../base/async/index.ts';
import { ExecutionSlot } from '../../base/execution/index.ts';
import type { BuiltInParts, ConfiguredPart } from '../../core/configuration/index.ts';
import type { ActionRequest } from '../mvc/index.ts';
import type { AuthenticationManager } from './authentication/authentication-manager.ts';
import { securityError } from './errors.ts';
import type { RequestPattern } from './request-patterns.ts';

/** What a firewall filter does with the requests that it matches. It refuses one by throwing or by giving false. */
export interface Interceptor {
  invoke(request: ActionRequest): MaybePromise<boolean | void>;
}

export interface FirewallFilter {
  readonly name: string;
  readonly pattern: ConfiguredPart<RequestPattern>;
  readonly interceptor: ConfiguredPart<Interceptor>;
}

export function builtInInterceptors(authentication: AuthenticationManager): BuiltInParts<Interceptor> {
  return {
    AccessGrant: () => ({ invoke: () => true }),
    AccessDeny: () => ({ invoke: () => false }),
    RequireAuthentication: () => ({ invoke: () => authentication.requireAuthentication() }),
    CsrfTokenMissing: () => ({
      invoke() {
        throw securityError('CSRF_TOKEN_INVALID', 'The request has no valid CSRF token. Load the page again.', {
          hint: 'Use f:form, or send {f:security.csrfToken()} as the field __csrfToken or the header X-Flow-Csrftoken.',
        });
      },
    }),
  };
}

const FORGERY_PATTERNS = ['Millrace\\CsrfProtection', 'Millrace\\CrossSiteProtection'];

/** Every filter that matches has its say, so a grant does not lift a refusal. */
export class Firewall {
  /** The filters that have had their say in this request. */
  readonly #passed = new ExecutionSlot<FirewallFilter[]>('The firewall');

  constructor(
    private readonly filters: readonly FirewallFilter[],
    private readonly rejectsAll: boolean,
  ) {}

  /** Whether it could refuse a request in an application where nobody can log in. */
  get concernsEveryone(): boolean {
    return this.rejectsAll || this.filters.some(({ pattern }) => pattern.objectName !== 'Millrace\\CsrfProtection');
  }

  /** False in a request for which the security middleware had nothing to do. */
  get hasChecked(): boolean {
    return this.#passed.get() !== undefined;
  }

  check(request: ActionRequest): MaybePromise<void> {
    const matching = this.#matching(request);
    this.#passed.set(matching);
    return this.#intercept(matching, request);
  }

  /**
   * For a forward or a sub-request: runs the filters that match only now.
   *
   * @param isAfterLogin The login has been checked, and has made a CSRF token that the request cannot know.
   */
  checkInner(request: ActionRequest, isAfterLogin: boolean): MaybePromise<void> {
    const passed = this.#passed.get();
    if (passed === undefined) return undefined;
    const further = this.#matching(request).filter(
      (filter) => !passed.includes(filter) && !(isAfterLogin && FORGERY_PATTERNS.includes(filter.pattern.objectName)),
    );
    // A refusal that the caller catches must be repeated for its next try.
    return andThen(this.#intercept(further, request), () => void passed.push(...further));
  }

  #matching(request: ActionRequest): FirewallFilter[] {
    const matching = this.filters.filter(({ pattern }) => pattern.instance().matchRequest(request, pattern.options));
    if (matching.length === 0 && this.rejectsAll) throw refusal('No firewall filter matches, and rejectAll is set.');
    return matching;
  }

  #intercept(filters: readonly FirewallFilter[], request: ActionRequest): MaybePromise<void> {
    return forEachInTurn(filters, ({ name, interceptor }) =>
      andThen(interceptor.instance().invoke(request), (verdict) => {
        if (verdict === false) throw refusal(`The firewall filter "${name}" refuses the request.`);
      }),
    );
  }
}

function refusal(hint: string): MillraceError {
  return securityError('ACCESS_DENIED', 'Access is denied.', { hint });
}
