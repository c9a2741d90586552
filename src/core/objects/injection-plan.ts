import type { MillraceError, SourceLocation } from '../../base/errors/index.ts';
import type { Definition } from './definitions.ts';

/** Where an injected value comes from, or why it can't come. */
export type Supply =
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'object'; readonly definition: Definition }
  | { readonly kind: 'problem'; readonly problem: MillraceError };

export interface Injection {
  /** Such as `the parameter "posts"`. */
  readonly label: string;
  /** The parameter or property that receives it. */
  readonly name?: string | undefined;
  readonly location: SourceLocation;
  readonly supply: Supply;
}

export interface MemberInjection extends Injection {
  readonly member: PropertyKey;
}

/** All that it takes to create the objects of one definition. */
export interface Plan {
  /** Without a factory, the arguments go to the constructor. */
  readonly factory?: { readonly owner: Injection; readonly method: string; readonly isAsync: boolean };
  readonly arguments: readonly Injection[];
  readonly assignments: readonly MemberInjection[];
  readonly calls: readonly MemberInjection[];
  /** Filled when they are read, except for `#private` ones, whose members are symbols. */
  readonly fields: readonly MemberInjection[];
  readonly initializeMethod: string;
  readonly shutdownMethod: string;
}

/** What must exist before the object does. */
export function prerequisitesOf(plan: Plan): Injection[] {
  const privateFields = plan.fields.filter(({ member }) => typeof member === 'symbol');
  return [...(plan.factory ? [plan.factory.owner] : []), ...plan.arguments, ...privateFields];
}

export function injectionsOf(plan: Plan): Injection[] {
  return [...new Set([...prerequisitesOf(plan), ...plan.assignments, ...plan.calls, ...plan.fields])];
}
