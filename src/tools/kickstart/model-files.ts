import { didYouMean } from '../../base/errors/index.ts';
import { importOf, indented } from './code-text.ts';
import { invalidName, memberNameFrom } from './names.ts';
import type { Files } from './scaffold.ts';

export type FieldKind = 'string' | 'text' | 'integer' | 'float' | 'boolean' | 'date' | 'one' | 'many';

export interface ModelField {
  readonly name: string;
  readonly kind: FieldKind;
  /** The model that a relation leads to. */
  readonly target?: string;
}

const KINDS: ReadonlyMap<string, FieldKind> = new Map([
  ['string', 'string'],
  ['text', 'text'],
  ['integer', 'integer'],
  ['int', 'integer'],
  ['float', 'float'],
  ['number', 'float'],
  ['boolean', 'boolean'],
  ['bool', 'boolean'],
  ['date', 'date'],
  ['datetime', 'date'],
]);

export const DEFAULT_FIELDS: readonly ModelField[] = [{ name: 'name', kind: 'string' }];

/** Reads `title`, `views:integer`, `category:Category` and `tags:Tag[]`. */
export function parseFields(typed: readonly string[], modelNames: readonly string[]): ModelField[] {
  const fields = typed.map((text): ModelField => {
    const [, typedName = '', type = 'string'] = /^([^:]*)(?::\\?(.*))?$/s.exec(text)!;
    const name = memberNameFrom(typedName, 'field');
    const target = type.replace(/\[\]$/, '');
    if (modelNames.includes(target)) return { name, kind: target === type ? 'one' : 'many', target };
    const kind = KINDS.get(type.toLowerCase());
    if (kind) return { name, kind };
    throw invalidName(
      `The field ${name} has the unknown type "${type}".`,
      didYouMean(type, [...KINDS.keys(), ...modelNames]) ??
        'Use string, text, integer, float, boolean, date, or a model of the package such as Tag or Tag[].',
    );
  });
  const names = fields.map(({ name }) => name.toLowerCase());
  const repeated = fields.find((_, index) => names.indexOf(names[index]!) < index);
  if (repeated) throw invalidName(`The field ${repeated.name} is given twice.`);
  return fields;
}

export function modelFiles(name: string, fields: readonly ModelField[]): Files {
  const title = fields.find(({ kind }) => kind === 'string');
  const members = fields.map((field) => memberOf(field, field === title));
  const body = members.map(({ lines }) => indented(lines.join('\n'), 2)).join('\n\n');
  const targets = new Set(fields.flatMap(({ target }) => (target && target !== name ? target : [])));
  const imports = [
    importOf(['entity', ...members.flatMap(({ uses }) => uses)], 'millrace'),
    ...[...targets].sort().map((target) => `import type { ${target} } from './${target}.ts';`),
  ];
  return {
    [`Classes/Domain/Model/${name}.ts`]: `${imports.join('\n')}\n\n@entity()\nexport class ${name} {\n${body}\n}\n`,
  };
}

/** @param modelPath From the repository's folder. */
export function repositoryFiles(name: string, modelPath = `../Model/${name}.ts`): Files {
  return {
    [`Classes/Domain/Repository/${name}Repository.ts`]: `import { Repository } from 'millrace';
import type { ${name} } from '${modelPath}';

export class ${name}Repository extends Repository<${name}> {}
`,
  };
}

function memberOf({ name, kind, target }: ModelField, isTitle: boolean): { lines: string[]; uses: string[] } {
  switch (kind) {
    case 'string': {
      const rules = [...(isTitle ? ["@validate('NotEmpty')"] : []), "@validate('StringLength', { maximum: 255 })"];
      return { lines: [...rules, `${name} = '';`], uses: ['validate'] };
    }
    case 'text':
      return { lines: ["@column({ type: 'text' })", `${name} = '';`], uses: ['column'] };
    case 'integer':
      return { lines: [`${name}: Integer = 0;`], uses: ['type Integer'] };
    case 'float':
      return { lines: [`${name} = 0;`], uses: [] };
    case 'boolean':
      return { lines: [`${name} = false;`], uses: [] };
    case 'date':
      return { lines: [`${name} = new Date();`], uses: [] };
    case 'one':
      return { lines: [`${name}: ${target} | null = null;`], uses: [] };
    case 'many':
      return {
        lines: ['@manyToMany()', `${name} = new Collection<${target}>(this);`],
        uses: ['Collection', 'manyToMany'],
      };
  }
}
