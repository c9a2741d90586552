import type { MethodFact, NamedType, TypeFact, TypeOrigin } from './facts.ts';

export const UNKNOWN: TypeFact = { kind: 'unknown' };

export function namedType(name: string, typeArguments: readonly TypeFact[] = []): NamedType {
  return { kind: 'named', name, typeArguments };
}

/** A flat union without repeats. A union of one is that one. */
export function unionOf(types: readonly TypeFact[]): TypeFact {
  const byKey = new Map<string, TypeFact>();
  for (const type of types.flatMap(membersOf)) {
    const key = keyOfType(type);
    const twin = byKey.get(key) ?? type;
    // A value of `Post['title'] | string` need not be a title.
    const agrees = JSON.stringify(twin.origins) === JSON.stringify(type.origins);
    byKey.set(key, agrees ? twin : { ...twin, origins: undefined });
  }
  const members = [...byKey.values()];
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? UNKNOWN);
}

export function membersOf(type: TypeFact): readonly TypeFact[] {
  return type.kind === 'union' ? type.members : [type];
}

/** Whether the type admits `null` or `undefined`. */
export function isNullable(type: TypeFact): boolean {
  return membersOf(type).some(isNullish);
}

/** `Post | null | undefined` gives `Post`. */
export function withoutNull(type: TypeFact): TypeFact {
  return isNullable(type) ? unionOf(membersOf(type).filter((member) => !isNullish(member))) : type;
}

function isNullish({ kind }: TypeFact): boolean {
  return kind === 'null' || kind === 'undefined';
}

/** The values of an enum or of a union of literals. */
export function choicesOf(type: TypeFact): unknown[] | undefined {
  if (type.kind === 'enum') return Object.values(type.members);
  const members = membersOf(type);
  return members.every((member) => member.kind === 'literal') ? members.map(({ value }) => value) : undefined;
}

export function returnsPromise(method: MethodFact | undefined): boolean {
  if (method === undefined) return false;
  return method.async || membersOf(method.returnType).some((type) => type.kind === 'named' && type.name === 'Promise');
}

/** The type as one would write it, for messages. */
export function describeType(type: TypeFact): string {
  switch (type.kind) {
    case 'unknown':
      return type.text ?? 'unknown';
    case 'literal':
      return JSON.stringify(type.value);
    case 'enum':
      return type.name;
    case 'array':
      return `Array<${describeType(type.element)}>`;
    case 'record':
      return `Record<string, ${describeType(type.value)}>`;
    case 'object':
      return `{ ${type.properties.map(({ name }) => name).join(', ')} }`;
    case 'union':
      return type.members.map(describeType).join(' | ');
    case 'named':
      return type.name + (type.typeArguments.length > 0 ? `<${type.typeArguments.map(describeType).join(', ')}>` : '');
    case 'integer':
      return 'Integer';
    case 'date':
      return 'Date';
    default:
      return type.kind;
  }
}

/** A copy of the type in which `replace` has been applied to the types directly within it. */
export function mapInnerTypes(type: TypeFact, replace: (inner: TypeFact) => TypeFact): TypeFact {
  switch (type.kind) {
    case 'array':
      return { ...type, element: replace(type.element) };
    case 'record':
      return { ...type, value: replace(type.value) };
    case 'object':
      return { ...type, properties: mapTypesOf(type.properties, replace) };
    case 'union':
      return unionOf(type.members.map(replace));
    case 'named':
      return { ...type, typeArguments: type.typeArguments.map(replace) };
    default:
      return type;
  }
}

export function mapTypesOf<Member extends { readonly type: TypeFact }>(
  members: readonly Member[],
  replace: (type: TypeFact) => TypeFact,
): Member[] {
  return members.map((member) => ({ ...member, type: replace(member.type) }));
}

/** The type, marked as taken from these properties. A union keeps the marks on its members. */
export function withOrigins(type: TypeFact, change: (origins: readonly TypeOrigin[]) => TypeOrigin[]): TypeFact {
  if (type.kind === 'union') return unionOf(type.members.map((member) => withOrigins(member, change)));
  const origins = isNullish(type) ? [] : change(type.origins ?? []);
  return origins.length > 0 ? { ...type, origins } : type;
}

/** The same for two types that differ at most in their origins. */
export function keyOfType(type: TypeFact): string {
  return JSON.stringify(type, (key, value: unknown) => (key === 'origins' ? undefined : value));
}

/** Whether it is a type parameter that has no argument yet, or waits for one. */
export function isOpen(type: TypeFact): boolean {
  if (type.kind !== 'unknown') return false;
  return type.pending !== undefined || /^(?!(?:any|unknown|never|object|symbol|this)$)[\w$]+$/.test(type.text ?? '');
}

export function mentionsParameter(type: TypeFact, parameters: readonly string[]): boolean {
  const mentions = (inner: TypeFact): boolean => mentionsParameter(inner, parameters);
  if (type.kind === 'unknown') return type.pending ? mentions(type.pending) : parameters.includes(type.text ?? '');
  return innerTypesOf(type).some(mentions);
}

export function innerTypesOf(type: TypeFact): TypeFact[] {
  const found: TypeFact[] = [];
  mapInnerTypes(type, (inner) => {
    found.push(inner);
    return inner;
  });
  return found;
}
