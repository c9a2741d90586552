import { dirname, join } from 'node:path';
import type { Package } from '../../../core/packages/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import { cliError, defineCommand, type CommandLine } from '../../../core/console/index.ts';
import { router, type Route } from '../../../web/routing/index.ts';
import { crudController, importPath } from '../crud-controller.ts';
import { plannedSubject, reflectedSubject } from '../crud-subject.ts';
import { crudTemplates, FIELD_ERRORS_PARTIAL } from '../crud-templates.ts';
import { DEFAULT_FIELDS, modelFiles, repositoryFiles } from '../model-files.ts';
import { classNameFrom, invalidName, pluralOf, slugOf } from '../names.ts';
import { layoutFiles, plainControllerFiles } from '../package-files.ts';
import { writeScaffold } from '../scaffold.ts';
import { editablePackage, PACKAGE_KEY, suggest } from './kickstart.ts';

export const kickstartController = defineCommand({
  description:
    'The actions and templates list, show, create, edit and delete a model, with an input for each of its fields. ' +
    'A model or repository that is missing is written too.',
  parameters: {
    packageKey: PACKAGE_KEY,
    controllerName: { type: 'string', description: 'Such as Post', required: true },
    model: { type: 'string', description: 'The model', defaultText: "the controller's name" },
    path: { type: 'string', description: 'What its URLs start with', defaultText: 'the plural of its name' },
    plain: { type: 'boolean', description: 'One action and its template, without a model' },
  },
  async run({ packageKey, controllerName, model, path: typedPath, plain }, cli) {
    const owner = editablePackage(packageKey, cli);
    const name = classNameFrom(controllerName, 'Controller');
    const path = typedPath?.replace(/^\/|\/$/g, '') ?? slugOf(plain ? name : pluralOf(name));
    if (!/^[a-z\d][a-z\d.-]*(?:\/[a-z\d][a-z\d.-]*)*$/.test(path)) {
      throw invalidName(`"${path}" cannot start a URL.`, 'Use small letters, digits, dashes and slashes: admin/posts.');
    }
    await refuseTakenPath(path, { key: owner.key, name }, cli);
    if (plain) writeScaffold(cli, owner.path, plainControllerFiles(name, path), layoutFiles(owner.key));
    else await writeCrud(owner, name, classNameFrom(model ?? name), path, cli);
    suggest(cli, `Open /${path} in the running application`, 'npm start');
  },
});

async function writeCrud(
  owner: Package,
  name: string,
  modelName: string,
  path: string,
  cli: CommandLine,
): Promise<void> {
  const classes = reflection(await cli.prepare());
  const model = classes
    .classesAnnotatedWith('entity')
    .map((type) => classes.factsOf(type)!)
    .find((facts) => facts.packageKey === owner.key && facts.objectName.endsWith(`\\${modelName}`));
  const planned = plannedSubject(owner, modelName);
  const subject = model ? reflectedSubject(classes, owner, model) : planned;
  const needsRepository = subject.repository.file === planned.repository.file;
  const files = {
    ...(model ? {} : modelFiles(modelName, DEFAULT_FIELDS)),
    [`Classes/Controller/${name}Controller.ts`]: crudController(
      name,
      path,
      join(owner.classesPath, 'Controller'),
      subject,
    ),
    ...crudTemplates(name, subject),
  };
  writeScaffold(cli, owner.path, files, {
    ...(needsRepository
      ? repositoryFiles(modelName, importPath(dirname(planned.repository.file), subject.model.file))
      : {}),
    ...FIELD_ERRORS_PARTIAL,
    ...layoutFiles(owner.key),
  });
  if (subject.leftOut.length > 0) cli.output.line(`\nThe form has no input for ${subject.leftOut.join(', ')}.`);
}

/** The first route that matches wins, so the new controller's would never be reached. */
async function refuseTakenPath(
  path: string,
  controller: { key: string; name: string },
  cli: CommandLine,
): Promise<void> {
  const { routes } = router(await cli.prepare());
  const isOwn = ({ defaults }: Route): boolean =>
    defaults['@package'] === controller.key && defaults['@controller'] === controller.name;
  const taken = routes.find((route) => route.uriPattern === path && !isOwn(route));
  if (taken) {
    throw cliError('COMMAND_FAILED', `Another route has the path /${path}.`, {
      ...taken.origin,
      hint: 'Choose another with --path.',
    });
  }
}
