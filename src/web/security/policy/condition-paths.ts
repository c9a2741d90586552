import { didYouMean } from '../../../base/errors/index.ts';
import { isObject, isPlainObject, upperFirst, type Class } from '../../../base/values/index.ts';
import {
  describeType,
  membersOf,
  namedType,
  UNKNOWN,
  withoutNull,
  type ClassFact,
  type NamedType,
  type Reflection,
  type TypeFact,
} from '../../../core/reflection/index.ts';
import { conditionProperty, type PropertyReader } from '../../../core/aop/index.ts';
import { Account } from '../accounts/account.ts';
import { SecurityContext } from '../security-context.ts';

/** A path of a condition, with the type that it starts from. */
export interface ConditionPath {
  readonly start: TypeFact;
  readonly names: readonly string[];
}

export interface MissingProperty {
  readonly name: string;
  readonly owner: string;
  readonly hint: string | undefined;
}

/** What the types say of some paths. Where they say nothing, the values have to. */
export interface PathFindings {
  readonly declared: ReadonlySet<string>;
  readonly missing: readonly MissingProperty[];
}

/** Thrown while a condition is asked, and caught by whoever asks: the answer is then against the visitor. */
export class UnanswerableCondition extends Error {}

/** Finds the names in a policy's conditions that lead nowhere. Taken for null, they would open what is meant to be shut. */
export class ConditionPaths {
  /** @param unfiltered Runs `read` such that the owner's relations show hidden entities too. */
  constructor(
    private readonly reflection: Reflection,
    private readonly unfiltered: (owner: unknown, name: string, read: () => unknown) => unknown,
  ) {}

  check(paths: readonly ConditionPath[]): PathFindings {
    const declared = new Set<string>();
    const missing: MissingProperty[] = [];
    for (const { start, names } of paths) {
      let owners = alternativesOf(start);
      for (const name of names) {
        if (owners.length === 0 || owners.some((owner) => this.#isOpen(owner, name))) break;
        const found = owners.flatMap((owner) => this.#typesOf(owner, name));
        if (found.length > 0) declared.add(name);
        else missing.push({ name, owner: owners.map(describeType).join(' | '), hint: this.#suggest(owners, name) });
        owners = found.flatMap(alternativesOf);
      }
    }
    return { declared, missing };
  }

  /** Reads the whole truth, and throws `UnanswerableCondition` for a property that is not merely empty. */
  readerFor({ declared, missing }: PathFindings): PropertyReader {
    return (owner, name) => {
      const value = this.unfiltered(owner, name, () => conditionProperty(owner, name));
      if (value !== null || owner == null || declared.has(name) || hasProperty(owner, name)) return value;
      // Plain data may leave out any key, and a list any place.
      const isData = isPlainObject(owner) || owner instanceof Map || (Array.isArray(owner) && /^\d+$/.test(name));
      const isMissing = isData ? missing.some((property) => property.name === name) : !this.#declares(owner, name);
      if (!isMissing) return value;
      throw new UnanswerableCondition(`it reads "${name}", which the value before it does not have`);
    };
  }

  #declares(owner: unknown, name: string): boolean {
    const objectName = this.reflection.nameOf((owner as object).constructor as Class);
    return objectName !== undefined && this.#typesOf(namedType(objectName), name).length > 0;
  }

  /** Whether the type may have the property without saying so. */
  #isOpen(type: TypeFact, name: string): boolean {
    if (type.kind !== 'named') return type.kind === 'unknown' || type.kind === 'record';
    if (this.#typesOf(type, name).length > 0 || sampleOf(type)) return false;
    const ancestry = this.reflection.ancestryOf(type.name);
    const hasUnseenPart = ({ unseenMixins }: ClassFact): boolean => Boolean(unseenMixins?.length);
    return ancestry.length === 0 || ancestry.at(-1)!.extends !== undefined || ancestry.some(hasUnseenPart);
  }

  #typesOf(type: TypeFact, name: string): TypeFact[] {
    switch (type.kind) {
      case 'array':
        return name === 'length' ? [{ kind: 'number' }] : /^\d+$/.test(name) ? [type.element] : [];
      case 'date':
        return hasProperty(new Date(), name) ? [UNKNOWN] : [];
      case 'object':
        return type.properties.flatMap((property) => (spellingsOf(name).includes(property.name) ? property.type : []));
      case 'named': {
        const sample = sampleOf(type);
        if (sample) return hasProperty(sample, name) ? [name === 'account' ? namedType(ACCOUNT) : UNKNOWN] : [];
        const subtypes = this.reflection.implementationsOf(type.name).map(({ objectName }) => objectName);
        return [...new Set([type.name, ...subtypes])].flatMap((objectName) => this.#membersOf(objectName, name));
      }
      default:
        return [];
    }
  }

  #membersOf(objectName: string, name: string): TypeFact[] {
    const { reflection } = this;
    const field = reflection.fieldsOf(objectName).find((each) => spellingsOf(name).includes(each.name));
    const getter = reflection.methodsOf(objectName).find((each) => gettersOf(name).includes(each.name));
    const type = field?.type ?? getter?.returnType;
    if (type) return [type];
    // An aspect may have introduced it.
    const prototype = reflection.classOf(objectName)?.prototype as object | undefined;
    const isIntroduced = prototype && spellingsOf(name).some((each) => each in prototype);
    return isIntroduced && !reflection.methodOf(objectName, name) ? [UNKNOWN] : [];
  }

  #suggest(owners: readonly TypeFact[], name: string): string | undefined {
    const fields = owners.flatMap((owner) => (owner.kind === 'named' ? this.reflection.fieldsOf(owner.name) : []));
    const names = fields.map((field) => field.name);
    return didYouMean(name, names);
  }
}

const ACCOUNT = 'Millrace\\Account';

/** The framework's classes have no facts. */
function sampleOf({ name }: NamedType): object | undefined {
  if (name === ACCOUNT) return new Account();
  return name === 'Millrace\\SecurityContext' ? SecurityContext.prototype : undefined;
}

/** Whether a condition finds a field, an accessor or a getter method under the name. It calls none of them. */
export function hasProperty(owner: unknown, name: string): boolean {
  if (!isObject(owner)) return false;
  if (gettersOf(name).some((getter) => getter in owner)) return true;
  for (let holder: object | null = owner; holder; holder = Object.getPrototypeOf(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, name);
    if (descriptor) return typeof descriptor.value !== 'function';
  }
  return false;
}

function gettersOf(name: string): string[] {
  const prefixed = ['get', 'is', 'has'].map((verb) => verb + upperFirst(name));
  return /^(?:is|has)[A-Z]/.test(name) ? [name, ...prefixed] : prefixed;
}

function spellingsOf(name: string): string[] {
  return [name, ...gettersOf(name)];
}

/** What a value of the type may be once it has been awaited, other than null. */
function alternativesOf(type: TypeFact): TypeFact[] {
  return membersOf(withoutNull(type)).flatMap((member): TypeFact[] => {
    if (member.kind !== 'named') return [member];
    const [content = UNKNOWN] = member.typeArguments;
    if (member.name === 'Promise' || member.name === 'Millrace\\Ref') return alternativesOf(content);
    return [member.name === 'Millrace\\Collection' ? { kind: 'array', element: content } : member];
  });
}
