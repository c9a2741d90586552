import { MillraceError, type SourceLocation } from '../../base/errors/index.ts';
import {
  canonicalObjectName,
  lineageOf,
  lowerFirst,
  ownAnnotationsOf,
  upperFirst,
  type Class,
} from '../../base/values/index.ts';
import {
  describeType,
  isNullable,
  membersOf,
  returnsPromise,
  UNKNOWN,
  withoutNull,
  type ParameterFact,
  type PropertyFact,
  type Reflection,
  type TypeFact,
} from '../reflection/index.ts';
import { accessorKeyOf, type InjectConfigurationOptions, type InjectOptions } from './decorators.ts';
import type { Definition, Definitions } from './definitions.ts';
import { objectsError } from './errors.ts';
import type { Injection, MemberInjection, Plan, Supply } from './injection-plan.ts';
import type { ConfigurationSource, ConfiguredValue } from './object-configuration.ts';
import type { TypeResolver } from './type-resolver.ts';

const NOTHING: Supply = { kind: 'value', value: undefined };

const LIST_FACTORY: Plan['factory'] = {
  owner: { label: 'its factory', location: {}, supply: { kind: 'value', value: Array } },
  method: 'of',
  isAsync: false,
};

/** Works out, once for each definition, what goes into which parameter, field and method. */
export class InjectionPlanner {
  readonly #plans = new Map<Definition, Plan>();

  constructor(
    private readonly reflection: Reflection,
    private readonly definitions: Definitions,
    private readonly types: TypeResolver,
    private readonly configuration: ConfigurationSource,
  ) {}

  planOf(definition: Definition): Plan {
    if (!this.#plans.has(definition)) this.#plans.set(definition, this.#plan(definition));
    return this.#plans.get(definition)!;
  }

  #plan(definition: Definition): Plan {
    const { configuration, type, provide } = definition;
    const factory = this.#factoryOf(definition);
    const isConstructed = !factory && !provide;
    const properties = Object.entries(configuration.properties ?? {}).map(([name, value]) => {
      const setter = ['inject', 'set'].map((verb) => verb + upperFirst(name)).find((each) => hasMethod(type, each));
      return { ...this.#configured(`the property "${name}"`, value), name, setter };
    });
    const calls = properties.flatMap((each) => (each.setter ? [{ ...each, member: each.setter }] : []));
    const autowired = isConstructed && configuration.autowiring !== false ? this.#injectMethodsOf(definition) : [];
    const fields = isConstructed && type ? this.#fieldsOf(type, definition) : [];
    return {
      factory,
      arguments: provide ? [] : this.#argumentsOf(definition, isConstructed),
      assignments: properties.flatMap((each) => (each.setter ? [] : [{ ...each, member: each.name }])),
      calls: [...calls, ...autowired.filter(({ member }) => !calls.some((call) => call.member === member))],
      fields: fields.map((field) => ({ ...field, ...properties.find(({ name }) => name === field.member) })),
      initializeMethod: configuration.lifecycleInitializationMethodName ?? 'initializeObject',
      shutdownMethod: configuration.lifecycleShutdownMethodName ?? 'shutdownObject',
    };
  }

  #factoryOf({ configuration, members }: Definition): Plan['factory'] {
    if (members) return LIST_FACTORY;
    const { factoryObjectName, factoryMethodName, location = {} } = configuration;
    if (factoryObjectName === undefined && factoryMethodName === undefined) return undefined;
    const [method = 'create', staticOwner] = factoryMethodName?.split('::').reverse() ?? [];
    const ownerName = canonicalObjectName(staticOwner ?? factoryObjectName ?? '');
    let supply: Supply = staticOwner
      ? { kind: 'value', value: this.reflection.classOf(ownerName) }
      : supplyOf(this.definitions.find(ownerName));
    const owner = supply.kind === 'object' ? supply.definition : undefined;
    const holder: unknown = supply.kind === 'value' ? supply.value : owner?.type?.prototype;
    const callable = (holder as Record<string, unknown> | undefined)?.[method];
    const isField = this.reflection.fieldsOf(owner?.facts?.objectName ?? '').some(({ name }) => name === method);
    if (typeof callable !== 'function' && !isField && (staticOwner || owner?.facts)) {
      supply = refusal(`${ownerName} has no ${staticOwner ? 'static ' : ''}method "${method}".`);
    }
    const isAsync =
      (callable as object | undefined)?.constructor.name === 'AsyncFunction' ||
      returnsPromise(this.reflection.methodOf(owner?.facts?.objectName ?? '', method));
    return { owner: { label: 'its factory', location, supply }, method, isAsync };
  }

  #argumentsOf(definition: Definition, isConstructed: boolean): Injection[] {
    const { configuration, facts, members } = definition;
    if (members) return members.map((member) => ({ label: member.name, location: {}, supply: supplyOf(member) }));
    const declared = isConstructed && facts ? this.reflection.constructorParametersOf(facts.objectName) : [];
    const file = this.reflection.ancestryOf(facts?.objectName ?? '').find((each) => each.constructorParameters)?.file;
    const injections = declared.flatMap((parameter): Injection[] => {
      if (parameter.rest) return [];
      const supply = this.#autowire(parameter, definition);
      const { name, line } = parameter;
      return [{ label: `the parameter "${name}"`, name, location: { file, line }, supply }];
    });
    for (const [key, value] of Object.entries(configuration.arguments ?? {})) {
      const index = /^\d{1,2}$/.test(key) ? Number(key) - 1 : declared.findIndex(({ name }) => name === key);
      const injection = this.#configured(`the argument ${key}`, value);
      if (index >= 0) injections[index] = { ...injection, name: declared[index]?.name };
      else injections.push({ ...injection, supply: refusal('Arguments go by position, from 1, or by name.') });
    }
    return Array.from(injections, (injection) => injection ?? { label: 'an argument', location: {}, supply: NOTHING });
  }

  #injectMethodsOf(definition: Definition): MemberInjection[] {
    const { facts } = definition;
    if (facts === undefined) return [];
    return this.reflection.methodsOf(facts.objectName).flatMap(({ name, parameters, visibility, line }) => {
      if (!/^inject[A-Z]/.test(name) || parameters.length !== 1 || visibility !== 'public') return [];
      const [parameter] = parameters as [ParameterFact];
      const isSettings = name === 'injectSettings';
      const wanted = withoutNull(parameter.type);
      const list = wanted.kind === 'array' ? this.#find(wanted, definition) : undefined;
      const hasItems = list instanceof MillraceError || Boolean(list?.members?.length);
      if (!isSettings && wanted.kind !== 'named' && !hasItems) return [];
      const supply = isSettings ? this.#setting({}, facts.packageKey) : this.#autowire(parameter, definition, true);
      const owner = this.reflection
        .ancestryOf(facts.objectName)
        .find(({ methods }) => methods.some((each) => each.name === name));
      return [
        {
          member: name,
          name: lowerFirst(name.slice('inject'.length)),
          label: `the method ${name}()`,
          location: { file: owner?.file, line },
          supply,
        },
      ];
    });
  }

  #fieldsOf(type: Class, definition: Definition): MemberInjection[] {
    const { facts } = definition;
    const fields = new Map<PropertyKey, MemberInjection>();
    for (const ancestor of lineageOf(type)) {
      for (const { name, member, options } of ownAnnotationsOf<InjectOptions & InjectConfigurationOptions>(ancestor)) {
        if (name !== 'inject' && name !== 'injectConfiguration') continue;
        const owner = this.reflection.factsOf(ancestor);
        const field = this.reflection.fieldOf(facts?.objectName ?? '', member!, owner);
        let supply: Supply;
        if (name === 'injectConfiguration') supply = this.#setting(options, (owner ?? facts)?.packageKey);
        else if (options.name) supply = supplyOf(this.definitions.find(canonicalObjectName(options.name)));
        else supply = this.#autowire(field ?? { name: member!, type: UNKNOWN, optional: false }, definition, true);
        const key = accessorKeyOf(member!, ancestor[Symbol.metadata]!);
        const location: SourceLocation = { file: (owner ?? facts)?.file, line: field?.line };
        fields.set(key, { member: key, name: member, label: `the field "${member}"`, location, supply });
      }
    }
    return [...fields.values()];
  }

  /** @param isMarked Whether `@inject()` asks for it. An optional list that is not marked may well be data. */
  #autowire({ type, optional }: PropertyFact, holder: Definition, isMarked = false): Supply {
    const wanted = withoutNull(type);
    const mayBeAbsent = optional || isNullable(type);
    const isEnabled = isMarked || holder.configuration.autowiring !== false;
    const isWirable = wanted.kind === 'named' ? !mayBeAbsent || this.types.isKnown(wanted) : !mayBeAbsent || isMarked;
    const found = isEnabled && isWirable ? this.#find(wanted, holder) : undefined;
    const isAbsent = found === undefined || (found instanceof MillraceError && found.code === 'OBJECT_UNKNOWN');
    if (isAbsent && mayBeAbsent) {
      return !optional && membersOf(type).some(({ kind }) => kind === 'null')
        ? { kind: 'value', value: null }
        : NOTHING;
    }
    if (found) return supplyOf(found);
    const reason = isEnabled ? `Its type, ${describeType(type)}, is no class or interface.` : 'Autowiring is off.';
    const hint = 'Declare it with a class or interface, give it a default, or give it a value in Objects.yaml.';
    return { kind: 'problem', problem: objectsError('OBJECT_MISSING_DEPENDENCY', reason, { hint }) };
  }

  #find(wanted: TypeFact, holder: Definition): Definition | MillraceError | undefined {
    if (wanted.kind === 'named') return this.types.find(wanted);
    if (wanted.kind !== 'array' || wanted.element.kind !== 'named') return undefined;
    return this.types.findAll(wanted.element, holder.type);
  }

  #setting(options: InjectConfigurationOptions, ownPackageKey: string | undefined): Supply {
    const { type = 'Settings', path } = options;
    const prefix = type === 'Settings' ? (options.package ?? ownPackageKey) : undefined;
    try {
      const value = this.configuration.getConfiguration(type, [prefix, path].filter(Boolean).join('.') || undefined);
      return { kind: 'value', value: value === undefined && path === undefined ? {} : value };
    } catch (error) {
      if (error instanceof MillraceError) return { kind: 'problem', problem: error };
      throw error;
    }
  }

  #configured(label: string, configured: ConfiguredValue): Injection {
    const injection = (supply: Supply): Injection => ({ label, location: configured.location, supply });
    switch (configured.kind) {
      case 'value':
        return injection(configured);
      case 'setting':
        return injection(this.#setting({ path: configured.path }, undefined));
      case 'name':
        return injection(supplyOf(this.definitions.find(configured.name)));
      case 'inline': {
        const { className, factoryObjectName, factoryMethodName } = configured.configuration;
        const name = `inline:${className ?? factoryObjectName ?? factoryMethodName ?? 'object'}`;
        return injection(supplyOf(this.definitions.define(name, configured.configuration)));
      }
    }
  }
}

function supplyOf(found: Definition | MillraceError): Supply {
  return found instanceof MillraceError ? { kind: 'problem', problem: found } : { kind: 'object', definition: found };
}

function refusal(reason: string): Supply {
  return supplyOf(objectsError('OBJECT_CONFIGURATION', reason));
}

function hasMethod(type: Class | undefined, name: string): boolean {
  return typeof (type?.prototype as Record<string, unknown> | undefined)?.[name] === 'function';
}
