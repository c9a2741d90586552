import { didYouMean, MillraceError, missing, type SourceLocation } from '../../base/errors/index.ts';
import { annotationsOf, canonicalObjectName, lineageOf, type Class } from '../../base/values/index.ts';
import type { ClassFact, Reflection, Subject } from '../reflection/index.ts';
import { SCOPES, type ObjectScope } from './decorators.ts';
import { objectsError } from './errors.ts';
import { mergeConfigurations, type ObjectConfiguration } from './object-configuration.ts';

/** An object that the framework makes itself. */
export interface ProvidedObject {
  readonly type?: Class | undefined;
  readonly scope: ObjectScope;
  readonly create: () => unknown;
}

/** What an object name stands for. Several names may lead to one definition. */
export interface Definition {
  readonly name: string;
  readonly scope: ObjectScope;
  readonly type: Class | undefined;
  /** The facts of the class or, for a class from a test, of its nearest reflected ancestor. */
  readonly facts: ClassFact | undefined;
  readonly configuration: ObjectConfiguration;
  readonly provide?: () => unknown;
  /** Makes it a list of these objects. */
  readonly members?: readonly Definition[];
}

export interface DefinitionSources {
  readonly reflection: Reflection;
  readonly configurations: ReadonlyMap<string, ObjectConfiguration>;
  readonly provided: ReadonlyMap<string, ProvidedObject>;
  /** An instance or a class in place of an object. */
  readonly replacements: readonly (readonly [Subject, unknown])[];
  /** Whether a class that has no `@scope` is a singleton. */
  readonly isSingleton: (type: Class) => boolean;
}

/** Finds the definition for an object name, or the reason why there is none. */
export class Definitions {
  readonly #found = new Map<string, Definition | MillraceError>();
  readonly #replacements: ReadonlyMap<string, unknown>;

  constructor(private readonly sources: DefinitionSources) {
    this.#replacements = new Map(sources.replacements.map(([subject, value]) => [this.nameOf(subject), value]));
    for (const name of this.#replacements.keys()) if (!this.isKnown(name)) throw this.#unknown(name);
  }

  nameOf(subject: Subject): string {
    if (typeof subject === 'string') return canonicalObjectName(subject);
    const { reflection, provided } = this.sources;
    return reflection.nameOf(subject) ?? [...provided].find(([, { type }]) => type === subject)?.[0] ?? subject.name;
  }

  isKnown(name: string): boolean {
    const { reflection, configurations, provided } = this.sources;
    if (provided.has(name) || configurations.has(name) || reflection.factsOf(name)) return true;
    return reflection.implementationsOf(name).length > 0;
  }

  find(name: string): Definition | MillraceError {
    // Names may come from requests, so unknown ones are not kept.
    if (!this.isKnown(name)) return this.#unknown(name);
    if (!this.#found.has(name)) {
      const location = this.sources.configurations.get(name)?.location;
      this.#found.set(name, objectsError('OBJECT_CIRCULAR', `The className of ${name} leads back to it.`, location));
      this.#found.set(name, this.#defineNamed(name));
    }
    return this.#found.get(name)!;
  }

  /** Like `find`, where type arguments have chosen one of the name's implementations. */
  findAs(name: string, className: string): Definition | MillraceError {
    if (this.implementationsOf(name).length === 1) return this.find(name);
    const key = `${name} as ${className}`;
    if (!this.#found.has(key)) {
      const found = this.define(name, { ...this.sources.configurations.get(name), className });
      this.#found.set(key, found instanceof MillraceError || found.name !== name ? found : { ...found, name: key });
    }
    return this.#found.get(key)!;
  }

  /** Whether the name stands for one object whatever implements it: by Objects.yaml, or as a class of its own. */
  isSettled(name: string): boolean {
    const { reflection, configurations, provided } = this.sources;
    const { className, factoryObjectName, factoryMethodName } = configurations.get(name) ?? {};
    const facts = reflection.factsOf(name);
    const isConfigured = (className ?? factoryObjectName ?? factoryMethodName) !== undefined;
    return (
      isConfigured || provided.has(name) || this.#replacements.has(name) || (facts?.kind === 'class' && !facts.abstract)
    );
  }

  /** In the order of the packages, and then of the files. A class that replaces one of them is not a further one. */
  implementationsOf(name: string): string[] {
    const { reflection, configurations } = this.sources;
    const all = reflection.implementationsOf(name).map(({ objectName }) => objectName);
    const standIns = all
      .map((each) => configurations.get(each)?.className)
      .filter((each, index) => each !== all[index]);
    return all.filter((each) => !standIns.includes(each));
  }

  /** The definition of a name under this configuration. Inline objects have only this, and no name to be found by. */
  define(name: string, configuration: ObjectConfiguration): Definition | MillraceError {
    const { reflection, provided } = this.sources;
    const { className = name, location, ...options } = configuration;
    const type = reflection.classOf(className);
    if (options.factoryObjectName ?? options.factoryMethodName) {
      const scope = options.scope ?? this.#scopeOf(type) ?? 'prototype';
      return { name, scope, type, facts: reflection.factsOf(className), configuration };
    }
    const own = className === name ? provided.get(name) : undefined;
    if (own)
      return { name, scope: own.scope, type: own.type, facts: undefined, configuration: {}, provide: own.create };
    if (className === name && type && !reflection.factsOf(name)!.abstract)
      return this.#ofClass(name, type, configuration);

    const targetName = className === name ? this.#onlyImplementationOf(name) : className;
    const target = typeof targetName === 'string' ? this.find(targetName) : targetName;
    if (target instanceof MillraceError) return location ? relocated(target, location) : target;
    const scope =
      options.scope ?? target.configuration.scope ?? this.#scopeOf(target.type) ?? this.#replacedScope(name);
    const isAlias =
      Object.keys(options).length === 0 && !name.includes(':') && (scope ?? target.scope) === target.scope;
    if (isAlias || target.provide) return target;
    const merged = mergeConfigurations(target.configuration, configuration);
    return { ...target, name, scope: scope ?? target.scope, configuration: merged };
  }

  #defineNamed(name: string): Definition | MillraceError {
    const configuration = this.sources.configurations.get(name) ?? {};
    if (!this.#replacements.has(name)) return this.define(name, configuration);
    const replacement = this.#replacements.get(name);
    if (typeof replacement !== 'function' || replacement.prototype === undefined) {
      const type = this.sources.reflection.classOf(name);
      return { name, scope: 'singleton', type, facts: undefined, configuration: {}, provide: () => replacement };
    }
    const type = replacement as Class;
    const className = this.sources.reflection.nameOf(type);
    if (className !== undefined) return this.define(name, { className });
    // A subclass takes its parent's constructor, and so needs its arguments.
    const inherits = type.prototype instanceof (this.sources.reflection.classOf(name) ?? Function);
    const scope = configuration.scope ?? this.#scopeOf(type) ?? this.#replacedScope(name) ?? 'singleton';
    return this.#ofClass(name, type, { ...(inherits && !configuration.factoryObjectName && configuration), scope });
  }

  #ofClass(name: string, type: Class, configuration: ObjectConfiguration): Definition | MillraceError {
    const { reflection } = this.sources;
    const facts = reflection.factsOf(lineageOf(type).findLast((each) => reflection.nameOf(each)) ?? type);
    const scope = configuration.scope ?? this.#scopeOf(type) ?? 'prototype';
    if (SCOPES.includes(scope)) return { name, scope, type, facts, configuration };
    const details = { file: facts?.file, line: facts?.line, hint: `The scopes are ${SCOPES.join(', ')}.` };
    return objectsError('OBJECT_CONFIGURATION', `"${scope}" is not a scope.`, details);
  }

  #scopeOf(type: Class | undefined): ObjectScope | undefined {
    const annotated = type && annotationsOf<{ value: ObjectScope }>(type, 'scope').at(-1)?.options.value;
    return annotated ?? (type && this.sources.isSingleton(type) ? 'singleton' : undefined);
  }

  #replacedScope(name: string): ObjectScope | undefined {
    return this.sources.provided.get(name)?.scope ?? this.#scopeOf(this.sources.reflection.classOf(name));
  }

  #onlyImplementationOf(name: string): string | MillraceError {
    const { reflection } = this.sources;
    const names = this.implementationsOf(name);
    if (names.length > 0) return names.length === 1 ? names[0]! : ambiguity(name, names);
    const facts = reflection.factsOf(name);
    if (facts === undefined) return this.#unknown(name);
    if (facts.kind === 'class' && !facts.abstract) {
      return objectsError('OBJECT_UNKNOWN', `${name} is not exported.`, {
        hint: `Write "export" before the class in ${facts.file}:${facts.line}.`,
      });
    }
    return objectsError('OBJECT_UNKNOWN', `No class implements ${name}.`, {
      subject: { kind: 'class', name },
      hint: 'Export a class that names it after "implements" or "extends", or give it a factory in Objects.yaml.',
    });
  }

  #unknown(name: string): MillraceError {
    const { reflection, provided, configurations } = this.sources;
    const broken = reflection.unresolvedImports.find(({ specifier }) => name.startsWith(`${specifier}\\`));
    if (broken) {
      return objectsError('OBJECT_UNKNOWN', `The import "${broken.specifier}" of its type can't be resolved.`, {
        subject: missing('class', name),
        hint: 'Check the path, the installed packages, and "paths" in tsconfig.json.',
      });
    }
    const names = [...reflection.all.map(({ objectName }) => objectName), ...provided.keys(), ...configurations.keys()];
    const fallback = name.includes(':')
      ? 'A virtual object needs a className or a factory in Objects.yaml.'
      : 'Objects are the classes exported under Classes/, the services of the framework and the factories in Objects.yaml.';
    const hint =
      didYouMean(
        name,
        names.filter((each) => each !== name),
      ) ?? fallback;
    return objectsError('OBJECT_UNKNOWN', `There is no object ${name}.`, { subject: missing('class', name), hint });
  }
}

export function ambiguity(name: string, implementations: readonly string[], type = name): MillraceError {
  const reason = `${type} has ${implementations.length} implementations: ${implementations.join(', ')}.`;
  const hint =
    type === name
      ? `Name one in Objects.yaml: '${name}': { className: '${implementations[0]}' }`
      : 'Declare the class that you mean, or name it under "arguments" or "properties" in Objects.yaml.';
  return objectsError('OBJECT_AMBIGUOUS', reason, { subject: { kind: 'class', name }, hint });
}

export function relocated({ code, reason, subject, hint }: MillraceError, location: SourceLocation): MillraceError {
  return new MillraceError(code, reason, { ...location, subject, hint });
}
