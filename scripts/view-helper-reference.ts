import { prepareKernel } from '../src/application/boot.ts';
import { flowViewHelpers } from '../src/web/views/templates/services.ts';
import type { Dictionary } from '../src/base/values/plain-data.ts';
import { typeNameOf, type ArgumentDefinition } from '../src/fluid/arguments.ts';
import {
  BRANCH_ARGUMENTS,
  describe,
  TAG_ARGUMENTS,
  type Descriptor,
  type Implementation,
} from '../src/fluid/descriptor.ts';
import { builtInViewHelpers } from '../src/fluid/view-helpers/built-in.ts';
import { createProject } from '../test/support/project.ts';

const INTRODUCTION = `# ViewHelpers

Every ViewHelper under the prefix \`f\`. [Fluid](fluid.md) explains the syntax, the types, and which ones print raw output.

- An argument marked *content* may be given as the content of the tag, or before \`->\`.
- A *tag* takes any attribute, and \`additionalAttributes\`, \`data\` and \`aria\` as collections of attributes.
- A *condition* takes \`then\` and \`else\`, as arguments or child tags, like \`f:if\`.

\`npm run generate\` writes this page from the code.
`;

/** The text of `docs/view-helpers.md`. It fails on a ViewHelper that has no description. */
export async function viewHelperReference(): Promise<string> {
  const kernel = await prepareKernel({ rootPath: createProject(), context: 'Development', env: {} });
  const [engine, application] = [builtInViewHelpers(), flowViewHelpers(kernel)];
  await kernel.shutdown();
  // A name that both have gets two headings, and so needs two anchors.
  const titleOf = (name: string): string => (name in engine ? `f:${name} in an application` : `f:${name}`);
  return [
    INTRODUCTION,
    chapter('In every template', engine, (name) => `f:${name}`),
    chapter('In an application', application, titleOf),
  ].join('\n');
}

function chapter(
  heading: string,
  helpers: Readonly<Dictionary<Implementation>>,
  titleOf: (name: string) => string,
): string {
  const names = Object.keys(helpers).sort();
  const anchorOf = (name: string): string => titleOf(name).toLowerCase().replace(/[:.]/g, '').replaceAll(' ', '-');
  const index = names.map((name) => `[${name}](#${anchorOf(name)})`).join(' · ');
  return [`## ${heading}\n\n${index}\n`, ...names.map((name) => entry(titleOf(name), describe(helpers[name]!)))].join(
    '\n',
  );
}

function entry(title: string, helper: Descriptor): string {
  if (helper.description === '') throw new Error(`${title} has no description.`);
  const shared = { tag: TAG_ARGUMENTS, condition: BRANCH_ARGUMENTS, plain: {}, intrinsic: {} }[helper.kind];
  const rows = [...helper.arguments]
    // A tag takes any attribute, so one that has nothing to say needs no row.
    .filter(([, definition]) => !definition.attribute || definition.description !== undefined)
    .filter(([, definition]) => !Object.values(shared).includes(definition))
    .map(([name, definition]) => row(name, definition, name === helper.contentArgument));
  const kind = helper.kind === 'tag' || helper.kind === 'condition' ? ` *(${helper.kind})*` : '';
  const table = rows.length === 0 ? [] : ['| Argument | Type | Default | Meaning |', '|---|---|---|---|', ...rows, ''];
  return [`### ${title}\n\n${helper.description}${kind}\n`, ...table].join('\n');
}

function row(name: string, definition: ArgumentDefinition, isContent: boolean): string {
  const { required, default: value, description = '' } = definition;
  const cells = [
    `\`${name}\`${isContent ? ' *content*' : ''}`,
    typeNameOf(definition),
    required ? 'required' : value === undefined ? '' : `\`${JSON.stringify(value)}\``,
    description,
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}
