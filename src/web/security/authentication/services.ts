import { join } from 'node:path';
import { service, type Kernel } from '../../../core/kernel/index.ts';
import { securityLogger } from '../../../core/log/index.ts';
import { signalDispatcher } from '../../../core/signals/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import { hashService } from '../../../core/signing/index.ts';
import { configuredBaseUri } from '../../../http/index.ts';
import { database } from '../../../data/database/index.ts';
import { persistenceManager } from '../../../data/persistence/index.ts';
import { session, sessionCache } from '../../session/index.ts';
import { uriBuilderFor } from '../../routing/index.ts';
import { actionResolver } from '../../mvc/index.ts';
import { accountRepository, hashingLimits, hashingQueue, passwordHasher } from '../accounts/services.ts';
import { CrossSiteProtection, parseOrigin } from '../cross-site-protection.ts';
import { crossSiteFilter, csrfPattern } from '../csrf.ts';
import { builtInInterceptors, Firewall } from '../firewall.ts';
import { policyService, securityContext } from '../policy/services.ts';
import { builtInPatterns, type RequestPattern } from '../request-patterns.ts';
import {
  enabledKeys,
  refuseMisspeltKeys,
  securityPart,
  securitySetting,
  settingFault,
  type SecurityPartKind,
} from '../security-settings.ts';
import { AuthenticationManager } from './authentication-manager.ts';
import { CredentialCheck } from './credential-check.ts';
import { builtInEntryPoints, type EntryPoint } from './entry-points.ts';
import { InterceptedRequest } from './intercepted-request.ts';
import { keyFileProvider } from './key-file-provider.ts';
import { LoginRevocations } from './login-revocations.ts';
import { LoginThrottle, type ThrottleSettings } from './login-throttle.ts';
import { passwordChangeListener } from './password-changes.ts';
import { PersistedUsernamePasswordProvider } from './persisted-provider.ts';
import type { AuthenticationProvider, ConfiguredProvider } from './provider.ts';
import { SessionLogins } from './session-logins.ts';
import { builtInTokens } from './tokens.ts';

const PROVIDERS = ['authentication', 'providers'];
const PROVIDER_KEYS = [
  'requestPatterns',
  ...['provider', 'token', 'entryPoint'].flatMap((key) => [key, `${key}Options`]),
];
const FILTERS = ['firewall', 'filters'];

const TOKEN_KIND = { noun: 'token', method: 'credentialsOf', builtIn: builtInTokens } as const;

const providerKind = service((kernel): SecurityPartKind<AuthenticationProvider> => ({
  noun: 'authentication provider',
  method: 'authenticate',
  builtIn: {
    PersistedUsernamePasswordProvider: () =>
      new PersistedUsernamePasswordProvider(
        accountRepository(kernel),
        passwordHasher(kernel),
        database(kernel),
        hashService(kernel),
        securityLogger(kernel),
      ),
    FileBasedSimpleKeyProvider: keyFileProvider(
      join(kernel.dataPath, 'Persistent/FileBasedSimpleKeyService'),
      passwordHasher(kernel),
      policyService(kernel),
    ),
  },
}));

const patternKind = service((kernel): SecurityPartKind<RequestPattern> => ({
  noun: 'request pattern',
  method: 'matchRequest',
  builtIn: {
    ...builtInPatterns(configuredBaseUri(kernel)),
    CsrfProtection: () => csrfPattern(securityContext(kernel), actionResolver(kernel)),
  },
}));

const entryPointKind = service((kernel): SecurityPartKind<EntryPoint> => ({
  noun: 'entry point',
  method: 'startAuthentication',
  builtIn: builtInEntryPoints((request) => uriBuilderFor(kernel)(request)),
}));

export const providerNames = (kernel: Kernel): string[] => enabledKeys(kernel, ...PROVIDERS);

/** Undefined only for a kernel that reads on past mistakes. */
function configuredProvider(kernel: Kernel, name: string): ConfiguredProvider | undefined {
  const { attempt } = kernel;
  const path = [...PROVIDERS, name];
  refuseMisspeltKeys(kernel, path, PROVIDER_KEYS);
  const provider = attempt(() => securityPart(kernel, [...path, 'provider'], providerKind(kernel)));
  const token = attempt(() =>
    securityPart(kernel, [...path, 'token'], TOKEN_KIND, defaultTokenOf(kernel, provider?.objectName)),
  );
  const patterns = enabledKeys(kernel, ...path, 'requestPatterns').flatMap(
    (key) =>
      attempt(() => securityPart(kernel, [...path, 'requestPatterns', key, 'pattern'], patternKind(kernel))) ?? [],
  );
  const entryPoint = securitySetting(kernel, ...path, 'entryPoint')
    ? attempt(() => securityPart(kernel, [...path, 'entryPoint'], entryPointKind(kernel)))
    : undefined;
  return provider && token && { name, provider, token, patterns, entryPoint };
}

function defaultTokenOf(kernel: Kernel, providerName = ''): string {
  if (providerName === 'Millrace\\FileBasedSimpleKeyProvider') return 'PasswordToken';
  return (objectManager(kernel).classOf(providerName) as { token?: string } | undefined)?.token ?? 'UsernamePassword';
}

/** A list, or a text with commas as it comes from the environment. */
function trustedOrigins(kernel: Kernel): string[] {
  const path = ['crossSiteProtection', 'trustedOrigins'];
  const texts = String(securitySetting(kernel, ...path) || '').split(/[\s,]+/);
  return texts.filter(Boolean).flatMap((text) => {
    const origin = parseOrigin(text);
    const hint = 'Write it like https://shop.example.com, without a path or a wildcard.';
    if (origin === undefined) kernel.refuse(settingFault(kernel, path, `"${text}" is no origin.`, hint));
    return origin ?? [];
  });
}

const crossSiteProtection = service((kernel) => {
  const isStrict = securitySetting(kernel, 'crossSiteProtection', 'strict') === true;
  return new CrossSiteProtection(new Set(trustedOrigins(kernel)), isStrict);
});

// Revocations and counts lie beside the sessions, which all processes of the application have to share anyway.
const sessionLogins = service(
  (kernel) =>
    new SessionLogins(session(kernel), persistenceManager(kernel), new LoginRevocations(() => sessionCache(kernel))),
);

const credentialCheck = service((kernel) => {
  const settings = securitySetting<ThrottleSettings>(kernel, 'authentication', 'throttling');
  return new CredentialCheck(
    crossSiteProtection(kernel),
    new LoginThrottle(() => sessionCache(kernel), settings, hashingLimits(kernel).waiting),
    hashingQueue(kernel),
    persistenceManager(kernel),
    securityLogger(kernel),
  );
});

export function endSessionsOnPasswordChange(kernel: Kernel): void {
  const isWanted = securitySetting(kernel, 'authentication', 'passwordChangeEndsSessions') === true;
  if (!isWanted || providerNames(kernel).length === 0) return;
  const listener = passwordChangeListener((account) => sessionLogins(kernel).revokeOthersOf(account));
  persistenceManager(kernel).addCommitListener(listener);
}

export const authenticationManager = service((kernel) => {
  const signals = signalDispatcher(kernel);
  return new AuthenticationManager({
    providers: providerNames(kernel).flatMap((name) => kernel.attempt(() => configuredProvider(kernel, name)) ?? []),
    strategy: securitySetting(kernel, 'authentication', 'authenticationStrategy'),
    context: securityContext(kernel),
    session: session(kernel),
    logins: sessionLogins(kernel),
    intercepted: new InterceptedRequest(session(kernel)),
    crossSite: crossSiteProtection(kernel),
    credentialCheck: credentialCheck(kernel),
    signals: {
      authenticatedToken: signals.declare('Millrace\\AuthenticationManager', 'authenticatedToken'),
      loggedOut: signals.declare('Millrace\\AuthenticationManager', 'loggedOut'),
    },
  });
});

export const firewall = service((kernel) => {
  const builtIn = builtInInterceptors(authenticationManager(kernel));
  const interceptorKind = { noun: 'interceptor', method: 'invoke', builtIn } as const;
  const filters = enabledKeys(kernel, ...FILTERS).flatMap((name) => {
    const pattern = kernel.attempt(() => securityPart(kernel, [...FILTERS, name, 'pattern'], patternKind(kernel)));
    const interceptor = kernel.attempt(() => securityPart(kernel, [...FILTERS, name, 'interceptor'], interceptorKind));
    return pattern && interceptor ? { name, pattern, interceptor } : [];
  });
  const crossSite = crossSiteProtection(kernel);
  if (crossSite.isStrict) filters.unshift(crossSiteFilter(crossSite, actionResolver(kernel)));
  return new Firewall(filters, securitySetting(kernel, 'firewall', 'rejectAll') === true);
});
