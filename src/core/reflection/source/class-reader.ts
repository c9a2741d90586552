import type * as Ast from 'oxc-parser';
import { mergeByName } from '../class-facts.ts';
import type { FieldFact, MethodFact, ParameterFact, Visibility } from '../facts.ts';
import type { Generic } from '../type-operations.ts';
import { UNKNOWN } from '../types.ts';
import type { ClassSummary, Heritage } from './module-summary.ts';
import type { DocComment } from './source-text.ts';
import { nameOf, type TypeReader } from './type-reader.ts';

type Member = Exclude<Ast.ClassElement | Ast.TSSignature, { type: `${string}Declaration` | 'StaticBlock' }>;
type NamedMember = Exclude<Member, Ast.TSIndexSignature>;
type Callable = Pick<Ast.Function, 'params' | 'returnType' | 'typeParameters'> & { readonly async?: boolean };

/** @param statement The declaration with its `export`, before which the doc comment stands. */
export function readClass(
  node: Ast.Class | Ast.TSInterfaceDeclaration,
  statement: Ast.Span,
  outer: TypeReader,
): ClassSummary {
  const types = outer.within(node.typeParameters);
  const isInterface = node.type === 'TSInterfaceDeclaration';
  const members = new MemberCollector(types);
  for (const member of node.body.body) {
    if ('key' in member && !('static' in member && member.static)) members.add(member);
  }
  return {
    kind: isInterface ? 'interface' : 'class',
    line: types.text.lineOf(node.id ?? node),
    abstract: !isInterface && node.abstract === true,
    ...readGeneric(node.typeParameters, types),
    ...(isInterface ? { extends: undefined } : readHeritage(node.superClass, types, node.superTypeArguments)),
    implements: (isInterface ? node.extends : (node.implements ?? [])).map(({ expression, typeArguments }) =>
      types.reference(expression, typeArguments),
    ),
    constructorParameters: members.constructorParameters,
    fields: mergeByName(members.fields),
    // Of a method's overloads, the last is its implementation.
    methods: mergeByName(members.methods),
    doc: types.text.docOf(statement, node, ...(isInterface ? [] : node.decorators)).text,
  };
}

export function readHeritage(
  expression: Ast.Argument | null | undefined,
  types: TypeReader,
  typeArguments?: Ast.TSTypeParameterInstantiation | null,
): Heritage {
  const node = expression && withoutWrappers(expression);
  if (!node) return { extends: undefined };
  if (node.type === 'TSInstantiationExpression') return readHeritage(node.expression, types, node.typeArguments);
  if (node.type !== 'CallExpression') return { extends: types.reference(node, typeArguments) };
  // A mixin, `Timestamped(Base)`, extends its first argument.
  const inner = readHeritage(node.arguments[0], types, typeArguments);
  return { extends: inner.extends, mixins: [...(inner.mixins ?? []), types.reference(node.callee).name] };
}

/** The expression within parentheses and type assertions. */
export function withoutWrappers(node: Ast.Argument): Ast.Argument {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
      return withoutWrappers(node.expression);
    default:
      return node;
  }
}

export function readGeneric(
  declaration: Ast.TSTypeParameterDeclaration | null | undefined,
  types: TypeReader,
): Generic {
  if (!declaration) return {};
  const defaults = declaration.params.flatMap((each) =>
    each.default ? [[each.name.name, types.read(each.default)]] : [],
  );
  return {
    typeParameters: declaration.params.map(({ name }) => name.name),
    typeDefaults: defaults.length > 0 ? Object.fromEntries(defaults) : undefined,
  };
}

class MemberCollector {
  readonly fields: FieldFact[] = [];
  readonly methods: MethodFact[] = [];
  constructorParameters: ParameterFact[] | undefined;

  constructor(private readonly types: TypeReader) {}

  add(member: NamedMember): void {
    const name = nameOf(member);
    if (name === undefined) return;
    const comment = this.types.text.docOf(member, ...('decorators' in member ? member.decorators : []), member.key);
    const visibility: Visibility = name.startsWith('#') ? 'private' : (member.accessibility ?? 'public');
    const common = { name, visibility, doc: comment.text, line: this.types.text.lineOf(member.key) };
    if (!('kind' in member)) {
      const value = 'value' in member ? member.value : undefined;
      const type = this.types.declared(member.typeAnnotation, value);
      const isFunction = value?.type === 'ArrowFunctionExpression' || value?.type === 'FunctionExpression';
      const modifiers = { optional: !!member.optional, readonly: !!member.readonly };
      this.fields.push({ ...common, kind: 'field', type, ...modifiers, ...(isFunction && { isFunction }) });
      return;
    }
    const callable: Callable = 'value' in member ? member.value : member;
    const types = this.types.within(callable.typeParameters);
    const parameters = callable.params
      .map((parameter, index) => readParameter(parameter, index, types, comment))
      .filter((parameter) => parameter.name !== 'this');
    const returnType = types.declared(callable.returnType);
    if (member.kind === 'constructor') {
      this.#addConstructor(callable, parameters);
    } else if (member.kind === 'method') {
      this.methods.push({ ...common, async: callable.async === true, parameters, returnType });
    } else {
      const type = parameters[0]?.type ?? returnType;
      this.#addAccessor({ ...common, kind: 'accessor', type, optional: false, readonly: member.kind === 'get' });
    }
  }

  #addConstructor({ params }: Callable, parameters: ParameterFact[]): void {
    this.constructorParameters = parameters;
    params.forEach((node, index) => {
      if (node.type !== 'TSParameterProperty') return;
      const { name, type, optional, defaultText, doc, line } = parameters[index]!;
      const access = { visibility: node.accessibility ?? 'public', readonly: node.readonly };
      this.fields.push({ name, kind: 'field', type, optional: optional && !defaultText, ...access, doc, line });
    });
  }

  #addAccessor(accessor: FieldFact): void {
    const other = this.fields.find(({ name }) => name === accessor.name);
    if (other === undefined) this.fields.push(accessor);
    else this.fields.push({ ...other, type: other.type === UNKNOWN ? accessor.type : other.type, readonly: false });
  }
}

function readParameter(outer: Ast.ParamPattern, index: number, types: TypeReader, comment: DocComment): ParameterFact {
  const node = outer.type === 'TSParameterProperty' ? outer.parameter : outer;
  const initialiser = node.type === 'AssignmentPattern' ? node.right : undefined;
  const pattern = node.type === 'AssignmentPattern' ? node.left : node.type === 'RestElement' ? node.argument : node;
  const name = pattern.type === 'Identifier' ? pattern.name : `argument${index + 1}`;
  return {
    name,
    type: types.declared(node.typeAnnotation ?? pattern.typeAnnotation, initialiser),
    optional: initialiser !== undefined || Boolean(pattern.optional),
    rest: node.type === 'RestElement',
    defaultText: initialiser && types.text.textOf(initialiser),
    doc: comment.parameters.get(name) ?? types.text.docOf(outer).text,
    line: types.text.lineOf(outer),
  };
}
