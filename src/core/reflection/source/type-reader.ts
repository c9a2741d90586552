import type * as Ast from 'oxc-parser';
import type { NamedType, PropertyFact, TypeFact } from '../facts.ts';
import { namedType, unionOf, UNKNOWN } from '../types.ts';
import { VALUE_PREFIX } from './module-summary.ts';
import type { SourceText } from './source-text.ts';

const KEYWORDS: Readonly<Record<string, TypeFact>> = {
  TSStringKeyword: { kind: 'string' },
  TSTemplateLiteralType: { kind: 'string' },
  TSNumberKeyword: { kind: 'number' },
  TSBigIntKeyword: { kind: 'bigint' },
  TSBooleanKeyword: { kind: 'boolean' },
  TSNullKeyword: { kind: 'null' },
  TSUndefinedKeyword: { kind: 'undefined' },
  TSVoidKeyword: { kind: 'undefined' },
};

const CALL_RESULTS: readonly (readonly [RegExp, TypeFact])[] = [
  [/^(?:String|(?:crypto\.)?randomUUID)$|\.(?:toString|toISOString|join|trim)$/, { kind: 'string' }],
  [/^(?:Number|parseInt|parseFloat|Date\.now|Math\.\w+)$/, { kind: 'number' }],
  [/^Boolean$/, { kind: 'boolean' }],
  [/^BigInt$/, { kind: 'bigint' }],
];

/** Turns type annotations and initialisers into the types of a module summary. */
export class TypeReader {
  constructor(
    readonly text: SourceText,
    readonly typeParameters: readonly string[] = [],
  ) {}

  /** A reader for the inside of a generic declaration. */
  within(declaration: Ast.TSTypeParameterDeclaration | null | undefined): TypeReader {
    if (!declaration) return this;
    return new TypeReader(this.text, [...this.typeParameters, ...declaration.params.map(({ name }) => name.name)]);
  }

  /** The annotation's type or, without one, that of the initialiser. */
  declared(annotation: Ast.TSTypeAnnotation | null | undefined, initialiser?: Ast.Expression | null): TypeFact {
    if (annotation) return this.read(annotation.typeAnnotation);
    return initialiser ? this.#infer(initialiser, false) : UNKNOWN;
  }

  reference(name: Ast.Span, typeArguments?: Ast.TSTypeParameterInstantiation | null): NamedType {
    return namedType(this.text.textOf(name).replaceAll(/\s/g, ''), this.#readAll(typeArguments?.params ?? []));
  }

  read(node: Ast.TSType): TypeFact {
    switch (node.type) {
      case 'TSParenthesizedType':
        return this.read(node.typeAnnotation);
      case 'TSLiteralType':
        return this.#infer(node.literal, true);
      case 'TSArrayType':
        return { kind: 'array', element: this.read(node.elementType) };
      case 'TSUnionType':
        return unionOf(this.#readAll(node.types));
      case 'TSIntersectionType':
        return namedType('&', this.#readAll(node.types));
      case 'TSIndexedAccessType':
        return namedType('[]', this.#readAll([node.objectType, node.indexType]));
      case 'TSTypeLiteral':
        return this.shape(node.members);
      case 'TSTypeQuery':
        return namedType(VALUE_PREFIX + this.text.textOf(node.exprName));
      case 'TSTypeOperator':
        if (node.operator === 'unique') break;
        if (node.operator === 'keyof') return namedType('keyof', [this.read(node.typeAnnotation)]);
        return this.read(node.typeAnnotation);
      case 'TSImportType': {
        if (!node.qualifier) break;
        const { name, typeArguments } = this.reference(node.qualifier, node.typeArguments);
        return namedType(`import(${node.source.value}).${name}`, typeArguments);
      }
      case 'TSTypeReference': {
        const type = this.reference(node.typeName, node.typeArguments);
        return this.typeParameters.includes(type.name) ? { kind: 'unknown', text: type.name } : type;
      }
    }
    return KEYWORDS[node.type] ?? { kind: 'unknown', text: this.text.textOf(node) };
  }

  shape(members: readonly Ast.TSSignature[]): TypeFact {
    const properties = members.flatMap((member): PropertyFact[] => {
      const name = member.type === 'TSPropertySignature' ? nameOf(member) : undefined;
      if (member.type !== 'TSPropertySignature' || name === undefined) return [];
      return [{ name, type: this.declared(member.typeAnnotation), optional: member.optional }];
    });
    const index = members.find((member) => member.type === 'TSIndexSignature');
    if (index && properties.length === 0) return { kind: 'record', value: this.declared(index.typeAnnotation) };
    return { kind: 'object', properties };
  }

  #readAll(nodes: readonly Ast.TSType[]): TypeFact[] {
    return nodes.map((node) => this.read(node));
  }

  /** @param exact Keeps literals as they are, as `as const` does. */
  #infer(node: Ast.Expression, exact: boolean): TypeFact {
    switch (node.type) {
      case 'Literal':
        return literalType(node.value, exact);
      case 'TemplateLiteral':
        return { kind: 'string' };
      case 'UnaryExpression': {
        if (node.operator === '!') return { kind: 'boolean' };
        const operand = node.operator === '-' ? this.#infer(node.argument, exact) : UNKNOWN;
        return operand.kind === 'literal' ? { kind: 'literal', value: -operand.value } : operand;
      }
      case 'BinaryExpression':
        return this.#inferOperation(node);
      case 'ConditionalExpression':
        return unionOf([this.#infer(node.consequent, exact), this.#infer(node.alternate, exact)]);
      case 'ParenthesizedExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
        return this.#infer(node.expression, exact);
      case 'TSAsExpression':
      case 'TSTypeAssertion':
        if (this.text.textOf(node.typeAnnotation) === 'const') return this.#infer(node.expression, true);
        return this.read(node.typeAnnotation);
      case 'NewExpression':
        return this.reference(node.callee, node.typeArguments);
      case 'CallExpression':
        return CALL_RESULTS.find(([pattern]) => pattern.test(this.text.textOf(node.callee)))?.[1] ?? UNKNOWN;
      case 'Identifier':
      case 'MemberExpression':
        return namedType(VALUE_PREFIX + this.text.textOf(node));
      case 'ArrayExpression': {
        const elements = node.elements.map((element) =>
          element && element.type !== 'SpreadElement' ? this.#infer(element, exact) : UNKNOWN,
        );
        return { kind: 'array', element: unionOf(elements) };
      }
      case 'ObjectExpression':
        return { kind: 'object', properties: node.properties.flatMap((entry) => this.#inferProperty(entry, exact)) };
      default:
        return UNKNOWN;
    }
  }

  #inferProperty(node: Ast.ObjectPropertyKind, exact: boolean): PropertyFact[] {
    const name = node.type === 'Property' ? nameOf(node) : undefined;
    if (node.type !== 'Property' || name === undefined) return [];
    return [{ name, type: this.#infer(node.value, exact), optional: false }];
  }

  #inferOperation({ operator, left, right }: Ast.BinaryExpression | Ast.PrivateInExpression): TypeFact {
    if (left.type === 'PrivateIdentifier' || /^(?:[!=]==?|[<>]=?|in|instanceof)$/.test(operator)) {
      return { kind: 'boolean' };
    }
    const kinds = [this.#infer(left, false).kind, this.#infer(right, false).kind];
    if (kinds.includes('bigint')) return { kind: 'bigint' };
    if (operator !== '+' || kinds.every((kind) => kind === 'number')) return { kind: 'number' };
    return kinds.includes('string') ? { kind: 'string' } : UNKNOWN;
  }
}

function literalType(value: unknown, exact: boolean): TypeFact {
  const kind = typeof value;
  if (kind === 'bigint') return { kind };
  if (kind !== 'string' && kind !== 'number' && kind !== 'boolean') return UNKNOWN;
  return exact ? { kind: 'literal', value: value as string | number | boolean } : { kind };
}

/** A member's name. One that is computed has none. */
export function nameOf({ key, computed }: { key: Ast.PropertyKey; computed: boolean }): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}
