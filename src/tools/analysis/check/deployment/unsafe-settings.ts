import { join } from 'node:path';
import type { Dictionary } from '../../../../base/values/index.ts';
import { FRAMEWORK_PATH } from '../../../../base/files/index.ts';
import type { Kernel } from '../../../../core/kernel/index.ts';
import { setting, settingOrigin } from '../../../../core/configuration/index.ts';
import { httpSettings, isLocalHost } from '../../../../http/index.ts';
import { cacheManager } from '../../../../data/cache/index.ts';
import { sessionCache } from '../../../../web/session/index.ts';
import type { Risk } from './risk.ts';

/** The path is below `Neos.Flow`, and the fault is said of that setting. */
type Flaw = readonly [path: string, fault: string, hint: string];
type Read = (path: string) => unknown;

const HEADERS = 'http.securityHeaders';
const POLICY = `${HEADERS}.contentSecurityPolicy`;
const THROTTLING = 'security.authentication.throttling';
const MIN_BCRYPT_COST = 10;
const MIN_KEY_LENGTH = 32;

/** What follows if the setting is off, and the value that a new application has. */
const SWITCHES: readonly (readonly [path: string, consequence: string, value: string])[] = [
  [`${HEADERS}.frameOptions`, 'other sites can show the pages in a frame', 'SAMEORIGIN'],
  [`${HEADERS}.contentTypeOptions`, 'browsers may sniff a script out of any response', 'nosniff'],
  [`${HEADERS}.referrerPolicy`, 'a browser may tell other sites whole URLs', 'strict-origin-when-cross-origin'],
  [`${HEADERS}.strictTransportSecurity`, 'without HSTS browsers still try plain HTTP', 'max-age=31536000'],
  [`${POLICY}.enabled`, 'no Content Security Policy stops an injected script', 'true'],
  ['security.crossSiteProtection.strict', 'cross-site requests can post as anonymous visitors', 'true'],
  ['security.authentication.passwordChangeEndsSessions', 'a stolen session outlasts a new password', 'true'],
  ['session.cookie.secure', 'the session cookie may travel over plain HTTP', 'true'],
  ['session.cookie.httponly', 'scripts can read the session cookie', 'true'],
  ['session.inactivityTimeout', 'sessions never end', '3600'],
  [`${THROTTLING}.interval`, 'passwords can be guessed without a limit', '900'],
  [`${THROTTLING}.perAccount`, "an account's password can be guessed from many addresses", '100'],
  [`${THROTTLING}.perAddress`, 'one client can try a password on every account', '100'],
  ['security.firewall.filters.Neos.Flow:CsrfProtection', 'no request needs the CSRF token', 'its default'],
];

export function unsafeSettings(kernel: Kernel): Risk[] {
  const read: Read = (path) => setting(kernel, keysOf(path));
  const flaws = [
    ...SWITCHES.filter(([path]) => isOff(read(path))).map(([path, consequence, value]): Flaw => [
      path,
      `is off, so ${consequence}`,
      `Set it to ${value}.`,
    ]),
    ...hostFlaws(kernel, read),
    ...headerFlaws(read),
    ...loginFlaws(read),
  ];
  const risks = flaws.map(([path, fault, hint]): Risk => {
    const name = `Neos.Flow.${path}`;
    const origin = settingOrigin(kernel, keysOf(path));
    // The framework's defaults are not the place to change anything.
    const place = origin?.file.startsWith(join(FRAMEWORK_PATH, 'builtin')) ? undefined : origin;
    return { ...place, name, reason: `${name} ${fault}.`, hint, subject: { kind: 'setting', name } };
  });
  return [...risks, ...sessionStoreRisks(kernel)];
}

/** The name of a firewall's filter has a dot of its own. */
function keysOf(path: string): string[] {
  return ['Neos', 'Flow', ...path.split(/\.(?!\w+:)/)];
}

function isOff(value: unknown): boolean {
  return !value || value === '0';
}

function* hostFlaws(kernel: Kernel, read: Read): Generator<Flaw> {
  const hosts = httpSettings(kernel).list('trustedHosts');
  const listHosts = "List the site's names there, or in the environment variable that it names, such as TRUSTED_HOSTS.";
  if (hosts.length === 0 || hosts.includes('*')) {
    yield ['http.trustedHosts', 'lets every host pass, so a client chooses where absolute URIs lead', listHosts];
  } else if (hosts.every(isLocalHost)) {
    yield ['http.trustedHosts', 'lists only this machine, so visitors get a 400', listHosts];
  } else if (!read('http.middlewares.trustedHosts')) {
    yield ['http.middlewares.trustedHosts', 'is removed, so no host is checked', 'Take out the entry that removes it.'];
  }
  const proxies = httpSettings(kernel).list('trustedProxies.proxies');
  const everybody = proxies.find((range) => range === '*' || /\/[01]$/.test(range));
  if (everybody !== undefined) {
    const fault = `has '${everybody}', so whoever reaches the server can make up their address, host and scheme`;
    yield ['http.trustedProxies.proxies', fault, 'List the addresses of the proxies, such as 10.0.0.0/8.'];
  }
  if (/^http:/i.test(String(read('http.baseUri')))) {
    yield ['http.baseUri', 'starts with http:, so absolute URIs are not encrypted', 'Let it start with https:.'];
  }
}

function* headerFlaws(read: Read): Generator<Flaw> {
  const hsts = read(`${HEADERS}.strictTransportSecurity`);
  if (hsts && !/max-age="?0*[1-9]/i.test(String(hsts))) {
    yield [`${HEADERS}.strictTransportSecurity`, 'has no max-age above 0', 'Set it to max-age=31536000.'];
  }
  if (read(`${HEADERS}.referrerPolicy`) === 'unsafe-url') {
    yield [`${HEADERS}.referrerPolicy`, 'tells other sites whole URLs', 'Set it to strict-origin-when-cross-origin.'];
  }
  if (!read(`${POLICY}.enabled`)) return;
  if (read(`${POLICY}.reportOnly`)) yield [`${POLICY}.reportOnly`, 'is on, so nothing is blocked', 'Set it to false.'];
  const directives = (read(`${POLICY}.directives`) ?? {}) as Dictionary;
  const scripts = [directives['script-src'] || directives['default-src'] || "* 'unsafe-inline'"].flat().join(' ');
  // Browsers ignore 'unsafe-inline' beside a nonce or hash, and all hosts beside 'strict-dynamic'.
  const allowsInline = scripts.includes("'unsafe-inline'") && !/\{nonce\}|'sha\d+-/.test(scripts);
  const allowsAnyHost = /(?:^| )(?:\*|https?:|data:)(?: |$)/.test(scripts) && !scripts.includes("'strict-dynamic'");
  if (allowsInline || allowsAnyHost) {
    yield [`${POLICY}.directives.script-src`, 'lets an injected script run', `Set it to "'self' {nonce}".`];
  }
}

function* loginFlaws(read: Read): Generator<Flaw> {
  if (!/^(?:lax|strict)$/i.test(String(read('session.cookie.samesite')))) {
    yield ['session.cookie.samesite', "lets other sites' requests carry the session cookie", 'Set it to lax.'];
  }
  const cost = 'security.cryptography.BCryptHashingStrategy.cost';
  if (Number(read(cost)) < MIN_BCRYPT_COST) yield [cost, 'makes hashes that are quick to crack', 'Set it to 12.'];
  const key = 'security.cryptography.encryptionKey';
  if (read(key) && String(read(key)).length < MIN_KEY_LENGTH) {
    yield [key, 'is short enough to be guessed', 'Make one with `openssl rand -base64 48`.'];
  }
  if (read('security.authorization.allowAccessIfAllVotersAbstain')) {
    const fault = 'is on, so a privilege target protects nothing until a role is denied it';
    yield ['security.authorization.allowAccessIfAllVotersAbstain', fault, 'Set it to false.'];
  }
}

function sessionStoreRisks(kernel: Kernel): Risk[] {
  const { name } = sessionCache(kernel);
  const caches = cacheManager(kernel).list();
  if (!caches.some((cache) => cache.name === name && cache.backend.endsWith('NullBackend'))) return [];
  const reason = `The cache ${name} has a NullBackend, so no session lasts and failed logins are not counted.`;
  return [{ name, reason, hint: 'Give it another backend in Caches.yaml.' }];
}
