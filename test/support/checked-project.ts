import { relative } from 'node:path';
import type { CheckReport } from '../../src/tools/analysis/check/check-application.ts';
import { runMillrace } from './cli.ts';
import { createProject, type Files } from './project.ts';

export const BLOG = 'Packages/Acme.Blog';
export const PRIVATE = `${BLOG}/Resources/Private`;

export function route(uriPattern: string, controller: string, action: string, more = ''): string {
  const defaults = `{ '@package': Acme.Blog, '@controller': ${controller}, '@action': ${action}, '@format': html }`;
  return `- { uriPattern: '${uriPattern}', defaults: ${defaults}${more && `, ${more}`} }\n`;
}

export function controller(name: string, members: string): Files {
  const source = `import { ActionController } from 'millrace';
export class ${name}Controller extends ActionController { ${members} }`;
  return { [`${BLOG}/Classes/Controller/${name}Controller.ts`]: source };
}

export function xliff(...ids: string[]): string {
  const units = ids.map((id) => `<trans-unit id="${id}"><source>${id}</source></trans-unit>`).join('\n');
  return `<xliff version="1.2"><file source-language="en"><body>\n${units}\n</body></file></xliff>`;
}

/** An application without a mistake, to which tests add theirs. */
export const soundBlog: Files = {
  ...controller('Post', 'indexAction() {} showAction(id: string) {} editAction(id: string) {}'),
  'Configuration/Routes.yaml': route('', 'Post', 'index') + route('posts/{id}', 'Post', 'show'),
  [`${PRIVATE}/Layouts/Default.html`]: '<f:render section="content" /><f:render section="aside" optional="true" />',
  [`${PRIVATE}/Partials/Teaser.html`]: '<f:link.action action="show" arguments="{id: post.id}">Read</f:link.action>',
  [`${PRIVATE}/Templates/Post/Index.html`]:
    '<f:layout /><f:section name="content"><f:render partial="Teaser" />{f:translate(id: \'title\')}</f:section>',
  [`${PRIVATE}/Translations/en/Main.xlf`]: xliff('title'),
};

export interface CheckResult {
  readonly exitCode: number;
  readonly report: CheckReport;
  /** Such as `error FLUID_SYNTAX Index.html:3`. */
  readonly found: string[];
}

export async function checkFolder(rootPath: string, ...words: string[]): Promise<CheckResult> {
  const { exitCode, output, errorOutput } = await runMillrace(rootPath, ['check', ...words, '--json']);
  if (output === '') throw new Error(errorOutput);
  const report = JSON.parse(output) as CheckReport;
  const found = report.findings.map(
    ({ severity, code, file = '', line }) =>
      `${severity} ${code} ${relative(rootPath, file).replace(/.*[\\/]/, '')}:${line}`,
  );
  return { exitCode, report, found };
}

export function checkBlog(changes: Files, ...words: string[]): Promise<CheckResult> {
  return checkFolder(createProject({ ...soundBlog, ...changes }), ...words);
}
