export type Operator = '=' | '<' | '<=' | '>' | '>=' | 'like';

/** A condition on entities. A `path` such as `author.name` may lead through relations and value objects. */
export type Constraint =
  | {
      readonly kind: 'comparison';
      readonly path: string;
      readonly operator: Operator;
      readonly operand: unknown;
      readonly ignoreCase?: boolean;
    }
  | { readonly kind: 'in'; readonly path: string; readonly operands: readonly unknown[] }
  | { readonly kind: 'contains'; readonly path: string; readonly operand: unknown }
  | { readonly kind: 'isEmpty'; readonly path: string }
  | { readonly kind: 'and' | 'or'; readonly constraints: readonly Constraint[] }
  | { readonly kind: 'not'; readonly constraint: Constraint }
  | { readonly kind: 'sql'; readonly sql: string; readonly parameters: readonly unknown[] };
