import { lowerAscii } from '../../base/text/index.ts';
import { routingError } from './errors.ts';
import type { PartDefinition, RoutePart } from './parts/route-part.ts';
import { canonicalPath, encodePath } from './resolving/uri-encoding.ts';
import type { RouteConfiguration } from './route-configuration.ts';
import { isContainer, scalarText, valueAt, type RouteValues } from './route-values.ts';
import { parseUriPattern, type OptionalToken, type PatternToken } from './uri-pattern.ts';

export interface StaticStep {
  readonly kind: 'static';
  /** As it is built. */
  readonly text: string;
  /** As it is matched: as written and as built. */
  readonly spellings: readonly string[];
}

export interface DynamicStep {
  readonly kind: 'dynamic';
  readonly name: string;
  readonly valuePath: readonly string[];
  readonly part: RoutePart;
  /** The default as it is built, if there is one. */
  readonly defaultText: string | undefined;
  readonly isOptional: boolean;
}

export type Step = StaticStep | DynamicStep | OptionalToken;

/** A default that no part can change, so that a link must have the same value. */
export interface FixedValue {
  readonly valuePath: readonly string[];
  /** In lower case. */
  readonly text: string;
  readonly mayBeMissing: boolean;
}

/** The values that a route's parts and defaults account for, nested as the values are. */
export type Coverage = Map<string, Coverage | true>;

export interface Route extends RouteConfiguration {
  /** The place in the list of routes, from 0. */
  readonly index: number;
  readonly steps: readonly Step[];
  readonly fixedValues: readonly FixedValue[];
  readonly coverage: Coverage;
  readonly hasNestedDefaults: boolean;
}

export type RoutePartFactory = (definition: PartDefinition) => RoutePart;

export function compileRoute(configuration: RouteConfiguration, index: number, createPart: RoutePartFactory): Route {
  const tokens = parseUriPattern(configuration.uriPattern, configuration.origin);
  const steps = tokens.map((token, position): Step => {
    if (token.kind === 'optional') return token;
    if (token.kind === 'static') return staticStep(token.text, configuration);
    return dynamicStep(token, defineRoutePart(token.name, tokens, position + 1, configuration), createPart);
  });
  const coverage: Coverage = new Map();
  for (const step of steps) if (step.kind === 'dynamic') cover(coverage, step.valuePath);
  const fixedValues = fixedValuesOf(configuration.defaults, coverage, []);
  for (const { valuePath } of fixedValues) cover(coverage, valuePath);
  const hasNestedDefaults = Object.values(configuration.defaults).some(isContainer);
  return { ...configuration, index, steps, fixedValues, coverage, hasNestedDefaults };
}

export function acceptsMethod({ httpMethods }: RouteConfiguration, method: string): boolean {
  return httpMethods.length === 0 || httpMethods.includes(method) || (method === 'HEAD' && httpMethods.includes('GET'));
}

function staticStep(written: string, { routeParts, toLowerCase }: RouteConfiguration): StaticStep {
  const text = encodePath((routeParts[written]?.toLowerCase ?? toLowerCase) ? lowerAscii(written) : written);
  return { kind: 'static', text, spellings: [...new Set([canonicalPath(text), canonicalPath(written)])] };
}

function dynamicStep(
  { name, isOptional }: { name: string; isOptional: boolean },
  definition: PartDefinition,
  createPart: RoutePartFactory,
): DynamicStep {
  if (isOptional && definition.defaultValue === undefined) {
    const hint = `Add "${name}" to the route's defaults.`;
    throw routingError('ROUTE_INVALID', `The optional part {${name}} has no default.`, { ...definition.origin, hint });
  }
  const text = scalarText(definition.defaultValue) ?? (isOptional ? '' : undefined);
  const defaultText = text === undefined ? undefined : encodePath(text);
  return { kind: 'dynamic', name, valuePath: name.split('.'), part: createPart(definition), defaultText, isOptional };
}

function defineRoutePart(
  name: string,
  tokens: readonly PatternToken[],
  next: number,
  route: RouteConfiguration,
): PartDefinition {
  const configuration = Object.hasOwn(route.routeParts, name) ? route.routeParts[name]! : {};
  const following = tokens.slice(next).find(({ kind }) => kind !== 'optional');
  const followers = followersOf(tokens, next, route);
  const mayBeLast = mayEndAt(tokens, next);
  return {
    name,
    defaultValue: valueAt(route.defaults, name.split('.')) ?? undefined,
    toLowerCase: Boolean(configuration.toLowerCase ?? route.toLowerCase),
    configuration,
    splitString: following?.kind === 'static' ? following.text : '',
    canEndAt: (path, position) => (position === path.length ? mayBeLast : startsWithAny(path, position, followers)),
    origin: route.origin,
  };
}

/** Whether the pattern from a token on may take no text, or only the slash that a path loses at its end. */
function mayEndAt(tokens: readonly PatternToken[], index: number): boolean {
  const token = tokens[index];
  if (token === undefined || token.kind === 'dynamic') return true;
  if (token.kind === 'optional') return mayEndAt(tokens, token.end);
  return token.text === '/' && mayEndAt(tokens, index + 1);
}

/** The texts with which the pattern can go on at a token. */
function followersOf(tokens: readonly PatternToken[], index: number, route: RouteConfiguration): string[] {
  const token = tokens[index];
  if (token === undefined) return [];
  if (token.kind === 'dynamic') return [''];
  if (token.kind === 'optional') return [index + 1, token.end].flatMap((next) => followersOf(tokens, next, route));
  // A request's trailing slash is gone before matching begins.
  return staticStep(token.text, route).spellings.map((text) => text.replace(/(?<=.)\/$/, ''));
}

function startsWithAny(path: string, position: number, texts: readonly string[]): boolean {
  for (const text of texts) if (path.startsWith(text, position)) return !isInsideEscape(path, position);
  return false;
}

function isInsideEscape(path: string, position: number): boolean {
  return path[position - 1] === '%' || path[position - 2] === '%';
}

function cover(coverage: Coverage, [key, ...rest]: readonly string[]): void {
  const nested = coverage.get(key!) ?? new Map();
  coverage.set(key!, rest.length === 0 ? true : nested);
  if (rest.length > 0 && nested !== true) cover(nested, rest);
}

function fixedValuesOf(defaults: RouteValues, parts: Coverage | undefined, parentPath: string[]): FixedValue[] {
  return Object.entries(defaults).flatMap(([key, value]) => {
    const covered = parts?.get(key);
    const valuePath = [...parentPath, key];
    if (covered === true) return [];
    if (isContainer(value)) return fixedValuesOf(value, covered, valuePath);
    const text = scalarText(value)?.toLowerCase() ?? '';
    return { valuePath, text, mayBeMissing: value === '' || (key === '@format' && text === 'html') };
  });
}
