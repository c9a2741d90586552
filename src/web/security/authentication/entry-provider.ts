import type { HttpRequest } from '../../../http/index.ts';
import type { SentCredentials } from './credential-check.ts';
import { isSessionless, type ConfiguredProvider } from './provider.ts';

/** Of the providers that lack a login, the one whose entry point answers: that which was tried, or else the first. */
export function entryProviderFor(
  request: HttpRequest,
  open: readonly ConfiguredProvider[],
  sent: SentCredentials | undefined,
): ConfiguredProvider | undefined {
  const tried = open.filter((provider) => sent?.has(provider));
  const own = tried.find(({ entryPoint }) => entryPoint);
  if (own) return own;
  // A program whose key was wrong has no use for another provider's form. A browser with a stale cookie has.
  const isProgram = request.header('authorization') !== undefined || !request.header('accept')?.includes('text/html');
  return isProgram && tried.some(isSessionless) ? undefined : open.find(({ entryPoint }) => entryPoint);
}

/** What `WWW-Authenticate` says for the providers that lack a login. Empty if their tokens have nothing to say. */
export function challengeOf(open: readonly ConfiguredProvider[], sent: SentCredentials | undefined): string {
  const challenges = open.flatMap((each) => each.token.instance().challenge?.(sent?.has(each) ?? false) ?? []);
  return [...new Set(challenges)].join(', ');
}
