import type { Visibility } from '../../reflection/index.ts';

export const OPERATORS = ['===', '!==', '==', '!=', '<=', '>=', '<', '>', 'in', 'contains', 'matches'] as const;

export type Operator = (typeof OPERATORS)[number];

export type Operand =
  | { readonly kind: 'literal'; readonly value: unknown }
  | { readonly kind: 'list'; readonly items: readonly Operand[] }
  | { readonly kind: 'this'; readonly path: readonly string[] }
  /** `current.securityContext.account`, or an argument or an annotation's option by its name. */
  | { readonly kind: 'global' | 'named'; readonly name: string; readonly path: readonly string[] };

export interface Comparison {
  readonly left: Operand;
  readonly operator: Operator;
  readonly right: Operand;
}

export interface MethodDesignator {
  readonly kind: 'method';
  readonly visibility: Visibility | undefined;
  readonly classPattern: RegExp;
  /** The framework's class that the pattern spells out, if it does. */
  readonly frameworkClass: string | undefined;
  /** Whether the pattern lists its classes, without a wildcard. */
  readonly spellsOutClasses: boolean;
  readonly methodPattern: RegExp;
  /** The methods that the pattern spells out, as in `add` and `(add|remove)`. */
  readonly literalNames: readonly string[];
  readonly comparisons: readonly Comparison[];
}

export interface AnnotationDesignator {
  readonly kind: 'classAnnotatedWith' | 'methodAnnotatedWith';
  readonly name: string;
  readonly comparisons: readonly Comparison[];
}

export type PointcutNode =
  | { readonly kind: 'and' | 'or'; readonly left: PointcutNode; readonly right: PointcutNode }
  | { readonly kind: 'not'; readonly operand: PointcutNode }
  | { readonly kind: 'class'; readonly pattern: RegExp }
  | { readonly kind: 'within' | 'filter'; readonly objectName: string }
  | { readonly kind: 'setting'; readonly path: string; readonly value: string | undefined }
  | { readonly kind: 'evaluate'; readonly comparisons: readonly Comparison[] }
  | { readonly kind: 'reference'; readonly objectName: string; readonly member: string }
  | MethodDesignator
  | AnnotationDesignator;
