import type { Descriptor } from '../descriptor.ts';
import type { TemplateFile } from '../templates/template-source.ts';

/** How deep tags, arrays, quoted arguments, parentheses and paths in paths may nest. */
export const MAX_NESTING = 200;

export type Node = LiteralNode | ArrayNode | VariableNode | DynamicVariableNode | ExpressionNode | CallNode;

interface Positioned {
  /** For `ParsedTemplate.locate`. */
  readonly offset: number;
  /** Whether the value is escaped for HTML. */
  readonly escape: boolean;
}

export interface LiteralNode {
  readonly kind: 'literal';
  readonly value: string | number | boolean | undefined;
}

export interface ArrayNode {
  readonly kind: 'array';
  readonly entries: ReadonlyMap<string, readonly Node[]>;
}

export interface VariableNode extends Positioned {
  readonly kind: 'variable';
  readonly path: string;
}

/** `{a.{key}}`: the parts are joined into a path. */
export interface DynamicVariableNode extends Positioned {
  readonly kind: 'dynamicVariable';
  readonly parts: readonly Node[];
}

export interface ExpressionNode extends Positioned {
  readonly kind: 'expression';
  readonly expression: Expression;
}

export interface CallNode extends Positioned {
  readonly kind: 'call';
  /** With its prefix, such as `f:link.action`. */
  readonly name: string;
  readonly target: Descriptor | Component;
  readonly arguments: ReadonlyMap<string, readonly Node[]>;
  readonly children: readonly Node[];
}

export interface Component {
  readonly kind: 'component';
  readonly file: TemplateFile;
}

export type Expression =
  | LiteralNode
  /** A bare word: the variable of that name, or else the word itself. */
  | { readonly kind: 'word'; readonly word: string }
  /** The value of a node in a condition. */
  | { readonly kind: 'operand'; readonly index: number }
  | { readonly kind: 'not'; readonly operand: Expression }
  /** Operators of one precedence, applied from left to right. */
  | { readonly kind: 'chain'; readonly first: Expression; readonly rest: readonly (readonly [string, Expression])[] }
  | { readonly kind: 'cast'; readonly subject: Expression; readonly type: Expression }
  | { readonly kind: 'ternary'; readonly test: Expression; readonly yes: Expression; readonly no: Expression };

export function literal(value: LiteralNode['value']): LiteralNode {
  return { kind: 'literal', value };
}

export function isIntrinsic(node: Node, name: string): node is CallNode {
  return node.kind === 'call' && node.target.kind === 'intrinsic' && node.target.name === name;
}

/** The value of an argument that is written without variables, else undefined. */
export function literalOf(nodes: readonly Node[] | undefined): LiteralNode['value'] {
  return nodes?.length === 1 && nodes[0]!.kind === 'literal' ? nodes[0]!.value : undefined;
}
