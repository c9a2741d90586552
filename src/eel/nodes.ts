export type BinaryOperator = '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '%';

/** One part of a path. `.name` is a property whose key is a literal. */
export type Step =
  | { readonly kind: 'property'; readonly key: EelNode }
  | { readonly kind: 'call'; readonly method: string; readonly arguments: readonly EelNode[] };

export type EelNode =
  | { readonly kind: 'literal'; readonly value: string | number | boolean | null }
  | { readonly kind: 'list'; readonly items: readonly EelNode[] }
  | { readonly kind: 'map'; readonly entries: readonly (readonly [key: string, value: EelNode])[] }
  | { readonly kind: 'path'; readonly steps: readonly Step[] }
  | { readonly kind: 'unary'; readonly operator: '!' | '-'; readonly operand: EelNode }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: EelNode; readonly right: EelNode }
  | { readonly kind: 'logical'; readonly operator: '&&' | '||'; readonly left: EelNode; readonly right: EelNode }
  | { readonly kind: 'conditional'; readonly test: EelNode; readonly whenTrue: EelNode; readonly whenFalse: EelNode }
  | { readonly kind: 'arrow'; readonly parameters: readonly string[]; readonly body: EelNode };
