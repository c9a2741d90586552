import { annotationsOf, type Class } from './annotations.ts';

export interface DeclaredField {
  readonly name: string;
  readonly visibility: string;
}

// Compiled JavaScript no longer knows what is private. Classes belong to the process, and so does this knowledge.
const fieldsByClass = new WeakMap<object, readonly DeclaredField[]>();
const fieldsByClassName = new Map<string, readonly DeclaredField[]>();
const secretsByClass = new WeakMap<object, readonly string[]>();
const hiddenByClass = new WeakMap<object, ReadonlySet<string>>();

/** The class's own fields. One that its file does not export can only be known by its name. */
export function declareFields(type: Class | string, fields: readonly DeclaredField[]): void {
  if (typeof type === 'string') fieldsByClassName.set(type, strictestOf(fieldsByClassName.get(type) ?? [], fields));
  else {
    fieldsByClass.set(type, fields);
    hiddenByClass.delete(type);
  }
}

/** Classes of one name cannot be told apart, so what one of them hides is hidden in all. */
function strictestOf(known: readonly DeclaredField[], added: readonly DeclaredField[]): DeclaredField[] {
  const restricted = known.filter(({ visibility }) => visibility !== 'public');
  return [...restricted, ...added.filter(({ name }) => !restricted.some((field) => field.name === name))];
}

/** Fields that code may read and stores keep, but that no JSON, dump or log shows. */
export function declareSecrets(type: Class, names: readonly string[]): void {
  secretsByClass.set(type, names);
}

/** As `Object.entries`, without what is private, protected, injected or secret. */
export function publicEntriesOf(object: object): [string, unknown][] {
  const [type] = classesOf(object);
  if (type === undefined) return Object.entries(object);
  if (!hiddenByClass.has(type)) hiddenByClass.set(type, hiddenFieldsOf(object));
  const hidden = hiddenByClass.get(type)!;
  return Object.entries(object).filter(([name]) => !hidden.has(name));
}

/** As `Object.entries`, without secrets. It is for those who may see private fields: a developer and the log. */
export function entriesWithoutSecrets(object: object): [string, unknown][] {
  const secrets = secretsOf(object);
  return Object.entries(object).filter(([name]) => !secrets.includes(name));
}

function hiddenFieldsOf(object: object): Set<string> {
  const classes = classesOf(object);
  const fields = classes.flatMap((type) => fieldsByClass.get(type) ?? fieldsByClassName.get(type.name) ?? []);
  // A subclass may make a protected field public, so the nearest declaration counts.
  const visibilities = new Map(fields.toReversed().map(({ name, visibility }) => [name, visibility]));
  const restricted = [...visibilities.keys()].filter((name) => visibilities.get(name) !== 'public');
  const injected = annotationsOf(classes[0]!).filter(({ name }) => name.startsWith('inject'));
  return new Set([...restricted, ...injected.map(({ member }) => String(member)), ...secretsOf(object)]);
}

function secretsOf(object: object): string[] {
  return classesOf(object).flatMap((type) => secretsByClass.get(type) ?? []);
}

/** The object's own class first. Plain data has none. */
function classesOf(object: object): Class[] {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (prototype === null || prototype === Object.prototype) return [];
  const ancestors = classesOf(prototype);
  return typeof prototype.constructor === 'function' ? [prototype.constructor as Class, ...ancestors] : ancestors;
}
