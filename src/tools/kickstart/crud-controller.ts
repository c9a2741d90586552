import { portablePath } from '../../core/reflection/index.ts';
import { bracketed, importOf, indented } from './code-text.ts';
import type { ClassReference, CrudSubject } from './crud-subject.ts';
import { pluralOf, variableNameOf, wordsOf } from './names.ts';

/** @param path What the routes start with, such as `posts`. */
export function crudController(name: string, path: string, folder: string, subject: CrudSubject): string {
  const { model, repository, fields, hasDefaults } = subject;
  const [item, list, words] = [variableNameOf(model.name), variableNameOf(pluralOf(model.name)), wordsOf(model.name)];
  const related = [
    ...new Map(fields.flatMap((field) => (field.related ? [[field.related.name, field.related]] : []))).values(),
  ];
  const repositories = [
    ...new Map([repository, ...related.map((each) => each.repository)].map((each) => [each.name, each])).values(),
  ];
  const use = (reference: ClassReference): string => `this.${variableNameOf(reference.name)}`;
  const store = use(repository);

  const choices = related.map(
    (each) => [variableNameOf(pluralOf(each.name)), `${use(each.repository)}.findAll()`] as const,
  );
  const parameters = repositories.map((each) => `private readonly ${variableNameOf(each.name)}: ${each.name}`);
  const members = [
    `${bracketed('constructor(', parameters, ') {', 2, parameters.length === 1)}\n  super();\n}`,
    action('GET', path, 'indexAction()', assign([[list, `${store}.findAll()`]])),
    action(
      'GET',
      `${path}/new`,
      'newAction()',
      assign([...(hasDefaults ? [[item, `new ${model.name}()`] as const] : []), ...choices]),
    ),
    action('POST', path, `createAction(${item}: ${model.name})`, [
      `${store}.add(${item});`,
      `this.addFlashMessage('The ${words} was created.');`,
      `return this.redirect('show', { ${item} });`,
    ]),
    action('GET', `${path}/{${item}}`, `showAction(${item}: ${model.name})`, assign([[item, item]]), item),
    action(
      'GET',
      `${path}/{${item}}/edit`,
      `editAction(${item}: ${model.name})`,
      assign([[item, item], ...choices]),
      item,
    ),
    action('POST', `${path}/update`, `updateAction(${item}: ${model.name})`, [
      `${store}.update(${item});`,
      `this.addFlashMessage('The ${words} was saved.');`,
      `return this.redirect('show', { ${item} });`,
    ]),
    action(
      'POST',
      `${path}/{${item}}/delete`,
      `deleteAction(${item}: ${model.name})`,
      [
        `${store}.remove(${item});`,
        `this.addFlashMessage('The ${words} was deleted.');`,
        "return this.redirect('index');",
      ],
      item,
    ),
  ];
  const imports = [model, ...repositories]
    .map((each) => ({ ...each, from: importPath(folder, each.file) }))
    .sort((a, b) => (a.from < b.from ? -1 : 1))
    .map((each) => importOf([each.name], each.from));
  return `${importOf(['ActionController', 'ignoreValidation', 'route'], 'millrace')}
${imports.join('\n')}

export class ${name}Controller extends ActionController {
${indented(members.join('\n\n'), 2)}
}
`;
}

export function importPath(folder: string, file: string): string {
  return portablePath(folder, file)
    .replace(/^(?!\.)/, './')
    .replace(/\.d\.ts$/, '.js');
}

/** @param unvalidated An argument that is only shown or removed, which must work for an invalid one too. */
function action(method: string, pattern: string, signature: string, body: string[], unvalidated?: string): string {
  const decorators = [
    `@route('${pattern}', { httpMethods: ['${method}'] })`,
    unvalidated && `@ignoreValidation('${unvalidated}')`,
  ];
  const block = body.length > 0 ? `{\n${indented(body.join('\n'), 2)}\n}` : '{}';
  return [...decorators.filter(Boolean), `${signature} ${block}`].join('\n');
}

function assign(variables: readonly (readonly [name: string, value: string])[]): string[] {
  if (variables.length < 2) return variables.map(([name, value]) => `this.view.assign('${name}', ${value});`);
  const entries = variables.map(([name, value]) => (name === value ? name : `${name}: ${value}`));
  return [bracketed('this.view.assignMultiple({', entries, '});', 4)];
}
