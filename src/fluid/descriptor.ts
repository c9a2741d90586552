import { didYouMean } from '../base/errors/index.ts';
import type { ArgumentDefinition, ArgumentDefinitions } from './arguments.ts';
import { fluidError } from './errors.ts';
import {
  ConditionViewHelper,
  TagViewHelper,
  TRAITS,
  type ViewHelperClass,
  type ViewHelperInstance,
  type ViewHelperTraits,
} from './view-helper.ts';

export type IntrinsicName =
  | 'alias'
  | 'argument'
  | 'case'
  | 'children'
  | 'comment'
  | 'defaultCase'
  | 'else'
  | 'for'
  | 'fragment'
  | 'if'
  | 'inline'
  | 'layout'
  | 'raw'
  | 'render'
  | 'section'
  | 'slot'
  | 'switch'
  | 'then'
  | 'variable';

/** A built-in ViewHelper that the compiler turns into code of its own, so that nothing is called. */
export class Intrinsic {
  constructor(
    readonly name: IntrinsicName,
    readonly traits: ViewHelperTraits,
  ) {}
}

export type Implementation = ViewHelperClass | ViewHelperInstance | Intrinsic;

/** The arguments that a ViewHelper or component takes. */
export interface Signature {
  readonly arguments: ReadonlyMap<string, Pick<ArgumentDefinition, 'required'>>;
  readonly contentArgument?: string | undefined;
  readonly allowsAdditionalArguments?: boolean;
}

/** A ViewHelper's traits, with those that it inherits and the defaults filled in. */
export type Descriptor = Omit<Signature, 'arguments'> & {
  readonly description: string;
  readonly arguments: ReadonlyMap<string, ArgumentDefinition>;
  readonly escapeOutput: boolean;
  readonly escapeChildren: boolean;
} & (
    | { readonly kind: 'intrinsic'; readonly name: IntrinsicName }
    | { readonly kind: 'plain' | 'tag' | 'condition'; readonly implementation: ViewHelperClass | ViewHelperInstance }
  );

export const BRANCH_ARGUMENTS: ArgumentDefinitions = {
  // oxlint-disable-next-line unicorn/no-thenable -- it is the argument's name, and no function
  then: { type: 'mixed', escape: true, description: 'The result if the condition holds.' },
  else: { type: 'mixed', escape: true, description: 'The result if it does not.' },
};

export const TAG_ARGUMENTS: ArgumentDefinitions = {
  additionalAttributes: { type: 'collection', description: 'Attributes by name.' },
  data: { type: 'mixed', description: 'One `data-` attribute for each key.' },
  aria: { type: 'mixed', description: 'One `aria-` attribute for each key.' },
};

const TRAIT_NAMES = ['description', 'escapeOutput', 'escapeChildren', 'contentArgument', 'allowsAdditionalArguments'];

export function describe(implementation: Implementation): Descriptor {
  if (implementation instanceof Intrinsic) {
    const { name, traits } = implementation;
    return { kind: 'intrinsic', name, ...withDefaults({ escapeOutput: false, ...traits }) };
  }
  const prototype = (typeof implementation === 'function' ? implementation.prototype : implementation) as object;
  const kind =
    prototype instanceof ConditionViewHelper ? 'condition' : prototype instanceof TagViewHelper ? 'tag' : 'plain';
  const base: ViewHelperTraits = {
    plain: {},
    tag: { arguments: TAG_ARGUMENTS, escapeOutput: false, allowsAdditionalArguments: true },
    condition: { arguments: BRANCH_ARGUMENTS, escapeOutput: false },
  }[kind];
  const own = traitsOf(prototype.constructor);
  return {
    kind,
    implementation,
    ...withDefaults({ ...base, ...own, arguments: { ...own.arguments, ...base.arguments, ...own.arguments } }),
  };
}

/** A class has the arguments of its ancestors too. */
function traitsOf(type: object): ViewHelperTraits {
  if (type === Function.prototype) return {};
  if (TRAITS in type) return type[TRAITS] as ViewHelperTraits;
  const inherited = traitsOf(Object.getPrototypeOf(type) as object);
  const own = Object.fromEntries(
    TRAIT_NAMES.filter((name) => name in type).map((name) => [name, Reflect.get(type, name)]),
  );
  const definitions = Object.hasOwn(type, 'arguments') ? (type as ViewHelperTraits).arguments : undefined;
  return { ...inherited, ...own, arguments: { ...inherited.arguments, ...definitions } };
}

function withDefaults(traits: ViewHelperTraits): Omit<Descriptor, 'kind'> {
  const { description = '', escapeOutput = true, escapeChildren = !escapeOutput } = traits;
  const { contentArgument, allowsAdditionalArguments = false } = traits;
  const definitions = new Map(Object.entries(traits.arguments ?? {}));
  return {
    description,
    arguments: definitions,
    escapeOutput,
    escapeChildren,
    contentArgument,
    allowsAdditionalArguments,
  };
}

export function checkArgumentNames(owner: string, given: ReadonlySet<string>, signature: Signature): void {
  const known = signature.arguments;
  for (const name of signature.allowsAdditionalArguments ? [] : given) {
    if (known.has(name)) continue;
    const list = known.size === 0 ? 'It takes no arguments.' : `It takes ${[...known.keys()].join(', ')}.`;
    throw fluidError('FLUID_UNKNOWN_ARGUMENT', `${owner} has no argument "${name}".`, {
      hint: didYouMean(name, known.keys()) ?? list,
    });
  }
  for (const [name, { required }] of known) {
    if (!required || given.has(name) || name === signature.contentArgument) continue;
    throw fluidError('FLUID_MISSING_ARGUMENT', `${owner} needs the argument "${name}".`);
  }
}
