import { existsSync } from 'node:fs';
import { parseSync } from 'oxc-parser';
import type * as Ast from 'oxc-parser';
import { readTextFile } from '../../../../base/files/index.ts';
import type { MethodFact, Reflection, TypeFact } from '../../../../core/reflection/index.ts';

export interface ReturnedObject {
  readonly objectName: string;
  /** Written as `{ ...object }`, which passes its `toJSON` by. */
  readonly isSpread?: boolean;
}

interface Scope {
  readonly owner: string;
  readonly method: MethodFact;
  /** What each local variable starts as. */
  readonly variables: Map<string, Ast.Node>;
}

const ACCOUNT: ReturnedObject = { objectName: 'Millrace\\Account' };
const WRAPPERS = /^(?:Parenthesized|Chain|TSAs|TSSatisfies|TSNonNull)Expression$/;
const FUNCTIONS = /Function(?:Expression|Declaration)$/;
/** Calls whose result holds their first argument: `HttpResponse.json`, `JSON.stringify`, `Promise.all`, `Array.from`. */
const PASSING_ARGUMENT = /^(?:json|stringify|all|resolve|from|fromAsync)$/;
/** Methods of lists, queries and references whose result holds the same objects. */
const PASSING_SUBJECT =
  /^(?:toArray|first|get|load|at|find|filter|slice|concat|sort|toSorted|reverse|toReversed|execute|matching|set(?:Limit|Offset|Orderings))$/;

/**
 * Which classes' objects a method returns, alone or within data. Without a declared type it follows the method's
 * expressions as far as declared types lead, and takes what it cannot follow for harmless.
 */
export class ReturnedObjects {
  readonly #programs = new Map<string, Ast.Program>();
  readonly #inProgress = new Set<Ast.Node>();

  constructor(private readonly classes: Reflection) {}

  by(owner: string, methodName: string): ReturnedObject[] {
    const method = this.classes.methodOf(owner, methodName);
    if (method === undefined) return [];
    const body = this.#bodyOf(owner, methodName);
    const nodes = body ? nodesIn(body, (node) => !FUNCTIONS.test(node.type)) : [];
    const variables = nodes.flatMap((node) =>
      node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.init
        ? [[node.id.name, node.init] as const]
        : [],
    );
    const scope = { owner, method, variables: new Map<string, Ast.Node>(variables) };
    const results = nodes.flatMap((node) => (node.type === 'ReturnStatement' ? this.#in(node.argument, scope) : []));
    return [...objectsIn(method.returnType), ...results];
  }

  #bodyOf(owner: string, methodName: string): Ast.Node | undefined {
    const facts = this.classes.ancestryOf(owner).find(({ methods }) => methods.some(({ name }) => name === methodName));
    // A package that is published as JavaScript has facts, but no source.
    if (facts === undefined || !existsSync(facts.file)) return undefined;
    const { file, objectName } = facts;
    if (!this.#programs.has(file)) this.#programs.set(file, parseSync(file, readTextFile(file)).program);
    const declaration = nodesIn(this.#programs.get(file)!, ({ type }) => type !== 'ClassBody').find(
      (node): node is Ast.Class => node.type === 'ClassDeclaration' && (!node.id || isNamed(objectName, node.id.name)),
    );
    const bodies = declaration?.body.body.flatMap((member) =>
      member.type === 'MethodDefinition' && nameOf(member.key) === methodName ? (member.value.body ?? []) : [],
    );
    return bodies?.[0];
  }

  #in(node: Ast.Node | null | undefined, scope: Scope): ReturnedObject[] {
    if (!node || this.#inProgress.has(node)) return [];
    this.#inProgress.add(node);
    const objects = this.#follow(node, scope);
    this.#inProgress.delete(node);
    return objects;
  }

  #follow(node: Ast.Node, scope: Scope): ReturnedObject[] {
    const inAll = (...nodes: (Ast.Node | null)[]): ReturnedObject[] => nodes.flatMap((each) => this.#in(each, scope));
    switch (node.type) {
      case 'ObjectExpression':
        return node.properties.flatMap((property) =>
          property.type === 'Property' ? inAll(property.value) : this.#spread(property.argument, scope),
        );
      case 'ArrayExpression':
        return inAll(...node.elements);
      case 'AwaitExpression':
      case 'SpreadElement':
        return inAll(node.argument);
      case 'ConditionalExpression':
        return inAll(node.consequent, node.alternate);
      case 'LogicalExpression':
        return node.operator === '&&' ? inAll(node.right) : inAll(node.left, node.right);
      case 'ThisExpression':
        return [{ objectName: scope.owner }];
      case 'Identifier': {
        const parameter = scope.method.parameters.find(({ name }) => name === node.name);
        return parameter ? objectsIn(parameter.type) : this.#in(scope.variables.get(node.name), scope);
      }
      case 'NewExpression':
        return this.#classNamed(nameOf(node.callee), scope);
      case 'MemberExpression':
        if (node.computed) return node.property.type === 'Literal' ? inAll(node.object) : [];
        return inAll(node.object).flatMap(({ objectName }) => {
          const field = this.classes.fieldsOf(objectName).find(({ name }) => name === nameOf(node.property));
          if (objectName === 'Millrace\\SecurityContext' && nameOf(node.property) === 'account') return ACCOUNT;
          return field ? objectsIn(field.type) : [];
        });
      case 'CallExpression':
        return this.#resultOf(node, scope);
      default:
        return WRAPPERS.test(node.type) && 'expression' in node ? inAll(node.expression as Ast.Node) : [];
    }
  }

  /** Only a value that is not itself written as an object loses its class by being spread. */
  #spread(node: Ast.Node, scope: Scope): ReturnedObject[] {
    const value = (node.type === 'Identifier' && scope.variables.get(node.name)) || node;
    const objects = this.#in(node, scope);
    return value.type === 'ObjectExpression' ? objects : objects.map((object) => ({ ...object, isSpread: true }));
  }

  #resultOf({ callee, arguments: [first] }: Ast.CallExpression, scope: Scope): ReturnedObject[] {
    if (callee.type !== 'MemberExpression') return [];
    const name = nameOf(callee.property);
    const subjects = this.#in(callee.object, scope);
    if (subjects.length === 0 && PASSING_ARGUMENT.test(name)) return this.#in(first, scope);
    return subjects.flatMap((subject) => {
      const { objectName } = subject;
      if (this.classes.methodOf(objectName, name)) return this.by(objectName, name);
      const repository = this.classes.supertypeOf(objectName, 'Millrace\\Repository');
      if (repository) return /^(?:find|createQuery)/.test(name) ? objectsIn(repository.typeArguments[0]) : [];
      return PASSING_SUBJECT.test(name) ? subject : [];
    });
  }

  /** Where several classes have the name, that of the method's own package is meant. */
  #classNamed(name: string, { owner }: Scope): ReturnedObject[] {
    const named = this.classes.all.filter(({ objectName }) => isNamed(objectName, name));
    const own = named.filter(({ packageKey }) => packageKey === this.classes.factsOf(owner)?.packageKey);
    return (own.length > 0 ? own : named).map(({ objectName }) => ({ objectName }));
  }
}

/** Those of `Promise<{ posts: Post[] }>` are `Promise` and `Post`. */
export function classNamesIn(type: TypeFact): string[] {
  switch (type.kind) {
    case 'named':
      return [type.name, ...type.typeArguments.flatMap(classNamesIn)];
    case 'array':
      return classNamesIn(type.element);
    case 'record':
      return classNamesIn(type.value);
    case 'object':
      return type.properties.flatMap((property) => classNamesIn(property.type));
    case 'union':
      return type.members.flatMap(classNamesIn);
    default:
      return [];
  }
}

function objectsIn(type: TypeFact | undefined): ReturnedObject[] {
  return type ? classNamesIn(type).map((objectName) => ({ objectName })) : [];
}

function nodesIn(value: unknown, enters: (node: Ast.Node) => boolean): Ast.Node[] {
  if (typeof value !== 'object' || value === null) return [];
  const node = 'type' in value ? (value as Ast.Node) : undefined;
  const inner = !node || enters(node) ? Object.values(value).flatMap((child) => nodesIn(child, enters)) : [];
  return node ? [node, ...inner] : inner;
}

function nameOf(node: Ast.Node): string {
  return node.type === 'Identifier' ? node.name : node.type === 'PrivateIdentifier' ? `#${node.name}` : '';
}

function isNamed(objectName: string, className: string): boolean {
  return objectName.endsWith(`\\${className}`);
}
