import { indented, json } from './code-text.ts';
import { labelOf, slugOf } from './names.ts';
import type { Files } from './scaffold.ts';
import { STYLESHEET } from './stylesheet.ts';

/** The manifest, and settings with a greeting. */
export function packageFiles(packageKey: string): Files {
  const parts = packageKey.split('.');
  const [vendor, ...rest] = parts.map(slugOf);
  const keys = parts.map((part, depth) => indented(`${part}:`, depth * 2));
  return {
    'package.json': json({
      name: `@${vendor}/${rest.join('-')}`,
      version: '0.1.0',
      type: 'module',
      millrace: { packageKey },
    }),
    'Configuration/Settings.yaml': `${keys.join('\n')}\n${indented(`greeting: 'Hello from ${packageKey}'`, parts.length * 2)}\n`,
  };
}

export function layoutFiles(packageKey: string): Files {
  return {
    'Resources/Private/Layouts/Default.html': `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title><f:render section="Title" /></title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="{f:uri.resource(path: 'Styles/Main.css', package: '${packageKey}')}">
  </head>
  <body>
    <main>
      <f:flashMessages />
      <h1><f:render section="Title" /></h1>
      <f:render section="Content" />
    </main>
  </body>
</html>
`,
    'Resources/Public/Styles/Main.css': STYLESHEET,
  };
}

export function page(title: string, content: string): string {
  return `<f:layout name="Default" />

<f:section name="Title">${title}</f:section>

<f:section name="Content">
${indented(content, 2)}
</f:section>
`;
}

/** A controller with one action and its template. */
export function plainControllerFiles(name: string, path: string, title = labelOf(name)): Files {
  const template = `Resources/Private/Templates/${name}/Index.html`;
  return {
    [`Classes/Controller/${name}Controller.ts`]: `import { ActionController, route } from 'millrace';

export class ${name}Controller extends ActionController {
  @route('${path}', { httpMethods: ['GET'], appendExceedingArguments: true })
  indexAction(name = 'world') {
    this.view.assign('name', name);
  }
}
`,
    [template]: page(title, `<p>Hello, {name}. This page is <code>${template}</code>.</p>`),
  };
}

export function commandFiles(controller: string, command: string): Files {
  return {
    [`Classes/Command/${controller}CommandController.ts`]: `import { CommandController, type Integer } from 'millrace';

export class ${controller}CommandController extends CommandController {
  /**
   * Greet somebody
   *
   * This comment is the command's help. A required parameter is an argument, and an optional one is an option.
   *
   * @param name Whom to greet
   * @param times How often
   */
  ${command}Command(name: string, times: Integer = 1) {
    for (let count = 0; count < times; count++) {
      this.outputLine('Hello, <b>%s</b>.', [name]);
    }
  }
}
`,
  };
}

/** @param path Such as `['Format', 'Money']`. */
export function viewHelperFiles(path: readonly string[], tagName: string): Files {
  const className = `${path.at(-1)}ViewHelper`;
  return {
    [`Classes/ViewHelpers/${path.join('/')}ViewHelper.ts`]: `import { defineArguments, ViewHelper, type Arguments } from 'millrace/fluid';

/** \`<${tagName} name="world" />\` renders a greeting. The result is escaped. */
export class ${className} extends ViewHelper {
  static override arguments = defineArguments({
    name: { type: 'string', required: true, description: 'Whom to greet.' },
  });

  render({ name }: Arguments<typeof ${className}>) {
    return \`Hello, \${name}.\`;
  }
}
`,
  };
}
