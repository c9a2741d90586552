import { indented } from './code-text.ts';
import type { CrudSubject, FormField } from './crud-subject.ts';
import { labelOf, pluralOf, variableNameOf, wordsOf } from './names.ts';
import { page } from './package-files.ts';
import type { Files } from './scaffold.ts';

const MAX_COLUMNS = 5;

const INPUT_ATTRIBUTES: Partial<Record<FormField['kind'], string>> = {
  integer: ' type="number"',
  float: ' type="number" step="any"',
  date: ' type="datetime-local" step="1"',
};

export function crudTemplates(controller: string, { model, fields, hasDefaults }: CrudSubject): Files {
  const [item, list] = [variableNameOf(model.name), variableNameOf(pluralOf(model.name))];
  const [words, plural] = [wordsOf(model.name), pluralOf(model.name)];
  const titleField = fields.find(({ kind }) => kind === 'string');
  const title = titleField ? `{${item}.${titleField.name}}` : labelOf(model.name);
  const others = fields.filter((field) => field !== titleField);
  const columns = others.filter(({ kind }) => kind !== 'text' && kind !== 'many').slice(0, MAX_COLUMNS - 1);
  const itemArguments = `arguments="{${item}: ${item}}"`;
  const cancel = (target: string): string => `<f:link.action ${target}>Cancel</f:link.action>`;
  const form = (action: string, hasObject: boolean, button: string, back: string): string =>
    `<f:form action="${action}"${hasObject ? ` object="{${item}}"` : ''} objectName="${item}">
  <f:render partial="${controller}/Fields" arguments="{_all}" />
  <div class="actions">
    <f:form.button>${button}</f:form.button>
    ${cancel(back)}
  </div>
</f:form>`;

  const headers = [labelOf(titleField?.name ?? model.name), ...columns.map(({ name }) => labelOf(name))];
  const cells = [
    `<f:link.action action="show" ${itemArguments}>${title}</f:link.action>`,
    ...columns.map((field) => shown(item, field)),
  ];
  const index = `<f:if condition="{${list}}">
  <f:then>
    <table>
      <tr>
${indented(headers.map((header) => `<th>${header}</th>`).join('\n'), 8)}
      </tr>
      <f:for each="{${list}}" as="${item}">
        <tr>
${indented(cells.map((cell) => `<td>${cell}</td>`).join('\n'), 10)}
        </tr>
      </f:for>
    </table>
  </f:then>
  <f:else>
    <p>There are no ${wordsOf(plural)} yet.</p>
  </f:else>
</f:if>

<div class="actions">
  <f:link.action action="new" class="button">New ${words}</f:link.action>
</div>`;

  const details = others.map((field) => `<dt>${labelOf(field.name)}</dt>\n<dd>${shown(item, field)}</dd>`);
  const show = `${details.length > 0 ? `<dl>\n${indented(details.join('\n'), 2)}\n</dl>\n\n` : ''}<div class="actions">
  <f:link.action action="edit" ${itemArguments} class="button">Edit</f:link.action>
  <f:form action="delete" ${itemArguments}>
    <f:form.button class="danger">Delete</f:form.button>
  </f:form>
  <f:link.action action="index">All ${wordsOf(plural)}</f:link.action>
</div>`;

  const folder = `Resources/Private/Templates/${controller}`;
  return {
    [`${folder}/Index.html`]: page(labelOf(plural), index),
    [`${folder}/Show.html`]: page(title, show),
    [`${folder}/New.html`]: page(`New ${words}`, form('create', hasDefaults, 'Create', 'action="index"')),
    [`${folder}/Edit.html`]: page(`Edit ${words}`, form('update', true, 'Save', `action="show" ${itemArguments}`)),
    [`Resources/Private/Partials/${controller}/Fields.html`]: fields.map((field) => labelled(item, field)).join('\n'),
  };
}

export const FIELD_ERRORS_PARTIAL: Files = {
  'Resources/Private/Partials/FieldErrors.html': `<f:validation.results for="{path}">
  <f:for each="{validationResults.errors}" as="error">
    <p class="error" role="alert">{error.message}</p>
  </f:for>
</f:validation.results>
`,
};

function shown(item: string, { name, kind, related }: FormField): string {
  const path = `${item}.${name}`;
  const titleOf = (variable: string): string =>
    related?.titleField ? `{${variable}.${related.titleField}}` : `{${variable} -> f:format.identifier()}`;
  switch (kind) {
    case 'text':
      return `<f:format.nl2br>{${path}}</f:format.nl2br>`;
    case 'boolean':
      return `{f:if(condition: ${path}, then: 'Yes', else: 'No')}`;
    case 'date':
      return `{${path} -> f:format.date(format: 'Y-m-d H:i')}`;
    case 'one':
      return titleOf(path);
    case 'many':
      return `<f:for each="{${path}}" as="each"><span class="tag">${titleOf('each')}</span></f:for>`;
    default:
      return `{${path}}`;
  }
}

function labelled(item: string, field: FormField): string {
  return `<div class="field">
  <label for="${field.name}">${labelOf(field.name)}</label>
  ${inputFor(field)}
  <f:render partial="FieldErrors" arguments="{path: '${item}.${field.name}'}" />
</div>
`;
}

function inputFor({ name, kind, isOptional, choices = [], related }: FormField): string {
  const bound = `property="${name}" id="${name}"`;
  const none = isOptional && kind !== 'many' ? ' prependOptionLabel="None"' : '';
  if (kind === 'text') return `<f:form.textarea ${bound} rows="8" />`;
  if (kind === 'boolean') return `<f:form.checkbox ${bound} value="1" />`;
  if (kind === 'choice') {
    const options = choices.map((choice) => `'${choice}': '${labelOf(choice)}'`).join(', ');
    return `<f:form.select ${bound} options="{${options}}"${none} />`;
  }
  if (related === undefined) return `<f:form.textfield ${bound}${INPUT_ATTRIBUTES[kind] ?? ''} />`;
  const label = related.titleField ? ` optionLabelField="${related.titleField}"` : '';
  const multiple = kind === 'many' ? ' multiple="true"' : '';
  return `<f:form.select ${bound} options="{${variableNameOf(pluralOf(related.name))}}"${label}${none}${multiple} />`;
}
