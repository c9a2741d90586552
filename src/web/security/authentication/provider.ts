import type { MaybePromise } from '../../../base/async/index.ts';
import type { ConfiguredPart, PartOptions } from '../../../core/configuration/index.ts';
import type { Account } from '../accounts/account.ts';
import type { RequestPattern } from '../request-patterns.ts';
import type { EntryPoint } from './entry-points.ts';
import type { AuthenticationToken, Credentials } from './tokens.ts';

export interface ProviderConfiguration {
  /** Its key in the settings, such as `DefaultProvider`. */
  readonly name: string;
  readonly options: PartOptions;
}

/** Checks credentials. Its class may name the token that it expects in `static readonly token`. */
export interface AuthenticationProvider {
  /** Null for wrong credentials. The account need not be stored. It runs without authorization checks. */
  authenticate(credentials: Credentials, configuration: ProviderConfiguration): MaybePromise<Account | null>;
}

/** One entry of `Neos.Flow.security.authentication.providers`. */
export interface ConfiguredProvider {
  readonly name: string;
  readonly provider: ConfiguredPart<AuthenticationProvider>;
  readonly token: ConfiguredPart<AuthenticationToken>;
  readonly patterns: readonly ConfiguredPart<RequestPattern>[];
  readonly entryPoint: ConfiguredPart<EntryPoint> | undefined;
}

export function isSessionless({ token }: ConfiguredProvider): boolean {
  return token.instance().isSessionless === true;
}

/** Credentials that come with every request log nobody in, so it doesn't matter who had them sent. */
export function allowsCrossSite(provider: ConfiguredProvider): boolean {
  return isSessionless(provider) || provider.token.instance().allowsCrossSite === true;
}
