import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { textOption, type BuiltInParts, type PartOptions } from '../../../core/configuration/index.ts';
import type { HttpRequest } from '../../../http/index.ts';

/** What a client sent to prove who it is. With a `username` or `password` among them, failures are throttled. */
export type Credentials = Readonly<Dictionary<string>>;

/** Finds credentials in a request. One instance serves all requests, so it keeps none. */
export interface AuthenticationToken {
  /** Whether the client sends them with every request, so that no session is started. */
  readonly isSessionless?: boolean;
  /** Whether another site may send them to log a visitor in, as a link in a mail or an identity provider does. */
  readonly allowsCrossSite?: boolean;
  /** @internal Its part of `WWW-Authenticate` in a 401 that no entry point answers. */
  challenge?(wasRefused: boolean): string;
  /** Undefined if the request has none. */
  credentialsOf(request: HttpRequest, options: PartOptions): Credentials | undefined;
}

/** Whether a person chose them, unlike a random key. */
export function areGuessable({ username, password }: Credentials): boolean {
  return username !== undefined || password !== undefined;
}

const FIELDS = '__authentication.Neos.Flow.Security.Authentication.Token';

export const builtInTokens: BuiltInParts<AuthenticationToken> = {
  UsernamePassword(options, fault) {
    const usernameIn = postField(
      textOption(options, 'usernamePostField', fault, `${FIELDS}.UsernamePassword.username`),
    );
    const passwordIn = postField(
      textOption(options, 'passwordPostField', fault, `${FIELDS}.UsernamePassword.password`),
    );
    return {
      credentialsOf(request) {
        const [username, password] = [usernameIn(request), passwordIn(request)];
        return username === undefined || password === undefined ? undefined : { username, password };
      },
    };
  },

  PasswordToken(options, fault) {
    const passwordIn = postField(textOption(options, 'passwordPostField', fault, `${FIELDS}.PasswordToken.password`));
    return {
      credentialsOf(request) {
        const password = passwordIn(request);
        return password === undefined ? undefined : { password };
      },
    };
  },

  UsernamePasswordHttpBasic: () => ({
    isSessionless: true,
    credentialsOf(request) {
      const encoded = authorization(request, /^Basic +(\S+)$/i);
      const [, username, password] =
        (encoded && /^([^:]*):(.*)$/s.exec(Buffer.from(encoded, 'base64').toString())) || [];
      return username === undefined ? undefined : { username, password: password! };
    },
  }),

  BearerToken: () => ({
    isSessionless: true,
    challenge: (wasRefused) => (wasRefused ? 'Bearer error="invalid_token"' : 'Bearer'),
    credentialsOf(request) {
      const bearer = authorization(request, /^Bearer +(\S+)$/i);
      return bearer === undefined ? undefined : { bearer };
    },
  }),
};

/** Never the query, which ends up in logs. */
function postField(path: string): (request: HttpRequest) => string | undefined {
  const keys = path.split('.');
  return ({ method, parsedBody }) => {
    if (method !== 'POST') return undefined;
    const value = keys.reduce((parent, key) => (isPlainObject(parent) ? parent[key] : undefined), parsedBody);
    return typeof value === 'string' ? value : undefined;
  };
}

function authorization(request: HttpRequest, scheme: RegExp): string | undefined {
  const header = request.header('authorization');
  return header === undefined ? undefined : scheme.exec(header)?.[1];
}
