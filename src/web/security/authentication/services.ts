import { join } from 'node:path';
import { service, type Kernel } from '../../../core/kernel/index.ts';
import { securityLogger } from '../../../core/log/index.ts';
import { signalDispatcher } from '../../../core/signals/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import { hashService } from '../../../core/signing/index.ts';
import { database } from '../../../data/database/index.ts';
import { persistenceManager } from '../../../data/persistence/index.ts';
import { cacheManager } from '../../../data/cache/index.ts';
import { session, sessionCache } from '../../session/index.ts';
import { uriBuilderFor } from '../../routing/index.ts';
import { actionResolver } from '../../mvc/index.ts';
import { accountRepository, passwordHasher } from '../accounts/services.ts';
import { csrfPattern } from '../csrf.ts';
import { builtInInterceptors, Firewall } from '../firewall.ts';
import { policyService, securityContext } from '../policy/services.ts';
import { builtInPatterns, type RequestPattern } from '../request-patterns.ts';
import {
  enabledKeys,
  refuseMisspeltKeys,
  securityPart,
  securitySetting,
  type SecurityPartKind,
} from '../security-settings.ts';
import { AuthenticationManager } from './authentication-manager.ts';
import { CredentialCheck } from './credential-check.ts';
import { builtInEntryPoints, type EntryPoint } from './entry-points.ts';
import { keyFileProvider } from './key-file-provider.ts';
import { LoginThrottle, type Failures } from './login-throttle.ts';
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
    ...builtInPatterns,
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

export const authenticationManager = service((kernel) => {
  const signals = signalDispatcher(kernel);
  // Beside the sessions, which all processes that serve the application have to share anyway.
  const throttle = new LoginThrottle(
    () => cacheManager(kernel).getCache<Failures>(sessionCache(kernel).name),
    securitySetting(kernel, 'authentication', 'throttling'),
  );
  return new AuthenticationManager({
    providers: providerNames(kernel).flatMap((name) => kernel.attempt(() => configuredProvider(kernel, name)) ?? []),
    strategy: securitySetting(kernel, 'authentication', 'authenticationStrategy'),
    context: securityContext(kernel),
    logins: new SessionLogins(session(kernel), persistenceManager(kernel)),
    credentialCheck: new CredentialCheck(throttle, persistenceManager(kernel), securityLogger(kernel)),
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
  return new Firewall(filters, securitySetting(kernel, 'firewall', 'rejectAll') === true);
});
