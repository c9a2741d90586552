import { parseSync } from 'oxc-parser';
import type * as Ast from 'oxc-parser';
import { excerptOf, positionAt } from '../../../base/errors/index.ts';
import { reflectionError } from '../errors.ts';
import type { TypeFact } from '../facts.ts';
import { UNKNOWN } from '../types.ts';
import { readClass, readGeneric, readHeritage, withoutWrappers } from './class-reader.ts';
import { findDecoratorMisuse } from './decorator-misuse.ts';
import { readMixin } from './mixin-reader.ts';
import { entryOf, VALUE_PREFIX, type Alias, type ClassSummary, type ModuleSummary } from './module-summary.ts';
import { SourceText } from './source-text.ts';
import { TypeReader } from './type-reader.ts';

type Declared = [name: string, declaration: ClassSummary | Alias];

export function summariseModule(file: string, source: string): ModuleSummary {
  const { program, comments, errors } = parseSync(file, source, { sourceType: 'module' });
  const fault = errors.find(({ severity }) => (severity as string) === 'Error');
  const placeOf = (offset: number) => {
    const { line, column } = positionAt(source, offset);
    return { file, line, column, excerpt: excerptOf(source, line, column) };
  };
  if (fault) {
    const details = { ...placeOf(fault.labels[0]?.start ?? 0), hint: fault.helpMessage ?? undefined };
    throw reflectionError('CLASS_SYNTAX', `Syntax error: ${fault.message}`, details);
  }
  const summary: ModuleSummary = { imports: {}, exports: {}, exportsAllOf: [], declarations: {} };
  const types = new TypeReader(new SourceText(source, comments));
  for (const statement of program.body) addStatement(summary, statement, types);
  const misuse = findDecoratorMisuse(program, summary);
  if (misuse) throw reflectionError('CLASS_SYNTAX', misuse.reason, { ...placeOf(misuse.offset), hint: misuse.hint });
  return summary;
}

function addStatement(summary: ModuleSummary, node: Ast.Directive | Ast.Statement, types: TypeReader): void {
  const declare = (declaration: Ast.Node): string[] =>
    declarationsIn(declaration, node, types).map((declared) => addDeclaration(summary, declared));
  switch (node.type) {
    case 'ImportDeclaration':
      for (const specifier of node.specifiers) {
        summary.imports[specifier.local.name] = { from: node.source.value, name: importedNameOf(specifier) };
      }
      break;
    case 'ExportAllDeclaration':
      if (node.exported) summary.exports[textOf(node.exported)] = { from: node.source.value, name: '*' };
      else summary.exportsAllOf.push(node.source.value);
      break;
    case 'ExportNamedDeclaration':
      for (const name of node.declaration ? declare(node.declaration) : []) summary.exports[name] = { name };
      for (const { exported, local } of node.specifiers) {
        summary.exports[textOf(exported)] = { from: node.source?.value, name: textOf(local) };
      }
      break;
    case 'ExportDefaultDeclaration': {
      const name = node.declaration.type === 'Identifier' ? node.declaration.name : declare(node.declaration)[0];
      if (name !== undefined) summary.exports.default = { name };
      break;
    }
    default:
      declare(node);
  }
}

function addDeclaration({ declarations }: ModuleSummary, [name, declaration]: Declared): string {
  const earlier = entryOf(declarations, name);
  if (earlier && earlier.kind !== 'alias' && declaration.kind !== 'alias') {
    // An interface merges with another, or with the class, of the same name.
    const [main, extra] = declaration.kind === 'class' ? [declaration, earlier] : [earlier, declaration];
    declarations[name] = {
      ...main,
      implements: [...main.implements, ...extra.implements],
      fields: [...main.fields, ...extra.fields],
      methods: [...main.methods, ...extra.methods],
    };
  } else {
    declarations[name] = declaration;
  }
  return name.replace(VALUE_PREFIX, '');
}

function declarationsIn(node: Ast.Node, statement: Ast.Span, types: TypeReader): Declared[] {
  const alias = (type: TypeFact, details?: Partial<Alias>): Alias => ({ kind: 'alias', type, ...details });
  switch (node.type) {
    case 'TSInterfaceDeclaration': {
      const inner = types.within(node.typeParameters);
      const shape = node.extends.length === 0 ? inner.shape(node.body.body) : undefined;
      if (shape?.kind === 'record') return [[node.id.name, alias(shape, readGeneric(node.typeParameters, inner))]];
      return [[node.id.name, readClass(node, statement, types)]];
    }
    case 'FunctionDeclaration': {
      const mixin = readMixin(node, types);
      return mixin ? [[VALUE_PREFIX + (node.id?.name ?? 'default'), alias(UNKNOWN, { mixin })]] : [];
    }
    case 'ClassDeclaration':
      return [[node.id?.name ?? 'default', readClass(node, statement, types)]];
    case 'TSTypeAliasDeclaration': {
      const inner = types.within(node.typeParameters);
      return [[node.id.name, alias(inner.read(node.typeAnnotation), readGeneric(node.typeParameters, inner))]];
    }
    case 'TSEnumDeclaration':
      return [[node.id.name, alias(readEnum(node, types))]];
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id, init }): Declared[] => {
        if (id.type !== 'Identifier') return [];
        if (init?.type === 'ClassExpression') return [[id.name, readClass(init, statement, types)]];
        return [[VALUE_PREFIX + id.name, alias(types.declared(id.typeAnnotation, init), classUseOf(init, types))]];
      });
    default:
      return [];
  }
}

/** What a constant means after `extends`, as a base class or as a mixin. */
function classUseOf(value: Ast.Expression | null, types: TypeReader): Pick<Alias, 'heritage' | 'mixin'> {
  const node = value && withoutWrappers(value);
  switch (node?.type) {
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return { mixin: readMixin(node, types) };
    case 'Identifier':
    case 'MemberExpression':
    case 'CallExpression':
    case 'TSInstantiationExpression':
      return { heritage: readHeritage(node, types) };
    default:
      return {};
  }
}

function readEnum(node: Ast.TSEnumDeclaration, types: TypeReader): TypeFact {
  const members: Record<string, string | number> = {};
  let value: string | number = -1;
  for (const { id, initializer } of node.body.members) {
    if (!initializer) value = Number(value) + 1;
    else if (initializer.type === 'Literal' && typeof initializer.value === 'string') value = initializer.value;
    else if (initializer.type === 'TemplateLiteral') return { kind: 'string' };
    else value = Number(types.text.textOf(initializer).replaceAll('_', ''));
    if (Number.isNaN(value)) return { kind: 'number' };
    members[id.type === 'Identifier' ? id.name : types.text.textOf(id).slice(1, -1)] = value;
  }
  return { kind: 'enum', name: node.id.name, members };
}

function importedNameOf(specifier: Ast.ImportDeclarationSpecifier): string {
  if (specifier.type === 'ImportSpecifier') return textOf(specifier.imported);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
}

function textOf(name: Ast.ModuleExportName): string {
  return name.type === 'Literal' ? name.value : name.name;
}
