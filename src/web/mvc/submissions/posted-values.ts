import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { UploadedFile, type HttpRequest } from '../../../http/index.ts';
import { fieldsAt, type FieldTree, type SignedForm } from '../../mapping/index.ts';
import { namespacesOf, type RoutableRequest } from '../../routing/index.ts';

const PASSWORD_NAME = /passw(?:or[dt]|d)$/i;

/** Secrets are known by their values, so that they are found under any name that a forward gives them. */
interface SentValues {
  readonly posted: Set<unknown>;
  readonly passwords: Set<unknown>;
}

const signedPasswords = new WeakMap<HttpRequest, SignedForm['passwords']>();
const sentValues = new WeakMap<HttpRequest, SentValues>();

export function notePasswordFields(request: HttpRequest, names: SignedForm['passwords']): void {
  if (names.length === 0) return;
  signedPasswords.set(request, [...(signedPasswords.get(request) ?? []), ...names]);
  sentValues.delete(request);
}

/** @param values The arguments of an action, or the query. */
export function withoutPasswords(values: Dictionary, httpRequest: HttpRequest): Dictionary {
  const { passwords } = sentValuesOf(httpRequest);
  if (passwords.size === 0) return values;
  return filtered(values, [], (value, path) => !passwords.has(value) || at(httpRequest.routeValues, path) === value);
}

/** The arguments that a link may repeat. Of those that were posted, only what a form vouches for as no password. */
export function linkArgumentsOf(
  request: RoutableRequest,
  httpRequest: HttpRequest,
  fields: FieldTree | undefined,
): Dictionary {
  if (httpRequest.parsedBody === undefined && !signedPasswords.has(httpRequest)) return request.arguments;
  const { posted, passwords } = sentValuesOf(httpRequest);
  const namespaces = namespacesOf(request);
  return filtered(request.arguments, [], (value, path) => {
    const wholePath = [...namespaces, ...path];
    if (value instanceof UploadedFile) return false;
    if (at(httpRequest.routeValues, wholePath) === value) return true;
    if (passwords.has(value)) return false;
    if (!posted.has(value) || at(httpRequest.query, wholePath) === value) return true;
    return isVouchedFor(path, fields);
  });
}

/** The field for an entity is that for its `__identity` too. */
function isVouchedFor(path: readonly string[], fields: FieldTree | undefined): boolean {
  const fieldPath = path.at(-1) === '__identity' ? path.slice(0, -1) : path;
  return fieldPath.reduce(fieldsAt, fields) !== undefined;
}

function sentValuesOf(request: HttpRequest): SentValues {
  let sent = sentValues.get(request);
  if (sent) return sent;
  const { posted, passwords } = (sent = { posted: new Set(), passwords: new Set() });
  const collect = (value: unknown, isPassword: boolean): void => {
    if (isContainer(value)) {
      for (const [name, item] of Object.entries(value)) collect(item, isPassword || PASSWORD_NAME.test(name));
    } else if (value !== '' && value != null) {
      (isPassword ? passwords : posted).add(value);
    }
  };
  collect(request.parsedBody, false);
  for (const name of signedPasswords.get(request) ?? []) {
    // All that is in a list counts, since `[]` does not tell at which index a value arrives.
    const path = name.includes('') ? name.slice(0, name.indexOf('')) : name;
    for (const source of [request.parsedBody, request.query]) collect(at(source, path), true);
  }
  sentValues.set(request, sent);
  return sent;
}

type Test = (value: unknown, path: readonly string[]) => boolean;

function filtered(values: Dictionary, path: readonly string[], isKept: Test): Dictionary {
  const entries: [string, unknown][] = [];
  for (const [name, value] of Object.entries(values)) {
    if (isContainer(value)) entries.push([name, filtered(value, [...path, name], isKept)]);
    else if (isKept(value, [...path, name])) entries.push([name, value]);
  }
  const isWholeList = Array.isArray(values) && entries.length === values.length;
  return isWholeList ? (entries.map(([, value]) => value) as unknown as Dictionary) : Object.fromEntries(entries);
}

function at(values: unknown, path: readonly string[]): unknown {
  return path.reduce(
    (owner, name) => (isContainer(owner) && Object.hasOwn(owner, name) ? owner[name] : undefined),
    values,
  );
}

function isContainer(value: unknown): value is Dictionary {
  return Array.isArray(value) || isPlainObject(value);
}
