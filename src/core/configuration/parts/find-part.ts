import { didYouMean, MillraceError, type ErrorDetails, type SourceLocation } from '../../../base/errors/index.ts';
import { canonicalObjectName, frameworkNameOf, type Class, type Dictionary } from '../../../base/values/index.ts';
import type { PartClass, PartClasses, PartContext } from '../../kernel/index.ts';

/** One sort of thing that the configuration names by its class, such as a cache backend or an entry point. */
export interface PartKind<BuiltIn = never> {
  /** For messages: `cache backend`. */
  readonly noun: string;
  /** Gives each mistake the code of the feature. */
  readonly error: (reason: string, details: ErrorDetails) => MillraceError;
  /** By the last part of the class name. Flow's whole name and `Millrace\<name>` lead there too. */
  readonly builtIn?: Readonly<Dictionary<BuiltIn>>;
  /** A further namespace whose classes are built in. */
  readonly builtInNamespace?: string;
  /** What a class of the application must have. */
  readonly methods?: readonly string[];
  readonly properties?: readonly string[];
  readonly base?: Class;
  readonly scope?: 'prototype';
  /** For an unknown name that resembles no other, in place of the list of built-in ones. */
  readonly hint?: string;
}

/** A place that names a class. */
export interface PartReference {
  /** As it stands in the configuration, or the class itself. */
  readonly name: unknown;
  /** Starts each message: a setting's path, or words such as `The handler of {post}`. */
  readonly label: string;
  readonly origin: SourceLocation | undefined;
  readonly context?: PartContext;
}

/** Either `builtIn` or `partClass` is there. */
export interface FoundPart<BuiltIn = never> {
  readonly objectName: string;
  readonly builtIn?: BuiltIn;
  readonly partClass?: PartClass;
  /** An error about this part, at the place that names it. */
  fault(reason: string, hint?: string): MillraceError;
  /** Gives the instance back if it has the methods. What a factory makes shows them no earlier. */
  verify<Part>(instance: unknown): Part;
}

/** The short name of one of the framework's own parts, and any other name as it is. */
export function shortPartName(kind: Pick<PartKind, 'builtInNamespace'>, name: string): string {
  const bare = name.replace(/^\\/, '');
  const prefix = `${kind.builtInNamespace}\\`;
  return frameworkNameOf(bare) ?? (kind.builtInNamespace && bare.startsWith(prefix) ? bare.slice(prefix.length) : bare);
}

export function builtInPart<BuiltIn>(kind: PartKind<BuiltIn>, name: string): BuiltIn | undefined {
  const shortName = shortPartName(kind, name);
  return kind.builtIn && Object.hasOwn(kind.builtIn, shortName) ? kind.builtIn[shortName] : undefined;
}

/**
 * The one way from a name in the configuration to a class. It creates nothing, and throws if the name does not fit.
 * @param classes Left out for a kind that has only built-in parts.
 */
export function findPart<BuiltIn = never>(
  classes: PartClasses | undefined,
  kind: PartKind<BuiltIn>,
  reference: PartReference,
): FoundPart<BuiltIn> {
  const { label, origin, context } = reference;
  const given = typeof reference.name === 'function' ? classes?.nameOf(reference.name as Class) : reference.name;
  const name = typeof given === 'string' ? given : '';
  const builtIn = builtInPart(kind, name);
  const objectName = builtIn === undefined ? canonicalObjectName(name) : `Millrace\\${shortPartName(kind, name)}`;
  const fault = (reason: string, hint?: string, isMissing = false): MillraceError => {
    const subject = name === '' ? undefined : ({ kind: 'class', name: objectName, isMissing } as const);
    return kind.error(`${label}: ${reason}`, { ...origin, hint, subject });
  };
  const verify = <Part>(instance: unknown): Part => {
    const lacking = kind.methods?.filter((method) => typeof (instance as Dictionary | null)?.[method] !== 'function');
    if (lacking?.length) throw fault(describeLack(kind, name, lacking));
    return instance as Part;
  };
  if (builtIn !== undefined) return { objectName, builtIn, fault, verify };

  if (name === '') throw fault(`It names no ${kind.noun}.`, choicesOf(classes, kind));
  const partClass = classes?.find(objectName, context);
  if (partClass === undefined) {
    const hint =
      didYouMean(shortPartName(kind, name), Object.keys(kind.builtIn ?? {})) ??
      didYouMean(objectName, classes?.names ?? []) ??
      choicesOf(classes, kind);
    throw fault(
      classes ? `There is no class ${name}.` : `There is no ${kind.noun} ${name}.`,
      hint,
      classes !== undefined,
    );
  }
  if (partClass instanceof MillraceError) {
    const problem = fault(partClass.reason, partClass.hint);
    throw problem.with({ subject: partClass.subject ?? problem.subject });
  }
  const misfit = misfitOf(kind, name, partClass);
  if (misfit) throw fault(misfit);
  return { objectName, partClass, fault, verify };
}

function choicesOf(classes: PartClasses | undefined, { builtIn = {}, hint }: PartKind<unknown>): string {
  if (hint) return hint;
  const known = Object.keys(builtIn).join(', ');
  const own = 'the object name of a class that a package exports from its Classes folder';
  if (classes === undefined) return `Use one of ${known}.`;
  return known === '' ? `Give ${own}.` : `Use ${known}, or ${own}.`;
}

function misfitOf(kind: PartKind<unknown>, name: string, partClass: PartClass): string | undefined {
  const { noun, base, scope, methods = [], properties = [] } = kind;
  if (base && !(partClass.type?.prototype instanceof base))
    return `${name} is no ${noun}: it must extend ${base.name}.`;
  if (scope && partClass.scope !== scope) return `${name} is no ${noun}: it must have the scope "${scope}".`;
  const lacking = [...methods, ...properties].filter((member) => partClass.lacks(member));
  return lacking.length > 0 ? describeLack(kind, name, lacking) : undefined;
}

function describeLack({ noun, properties }: PartKind<unknown>, name: string, members: readonly string[]): string {
  const lacks = members.map((member) => (properties?.includes(member) ? `property "${member}"` : `method ${member}()`));
  return `${name} is no ${noun}: it has no ${lacks.join(', no ')}.`;
}
