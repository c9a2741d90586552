import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Kernel } from '../../../core/kernel/index.ts';
import { cliError, defineCommand, EXIT_FAILURE, EXIT_SUCCESS, JSON_OPTION } from '../../../core/console/index.ts';
import { checkApplication } from './check-application.ts';
import { printReport } from './print-report.ts';

export const check = defineCommand({
  description:
    'Reads the configuration, classes, templates and translations, and reports each mistake with its file and line. ' +
    'It needs no database and writes nothing. In a Flow project it also lists what is still to be ported.',
  parameters: {
    directory: { type: 'string', positional: true, description: 'An application, a Flow project or a package' },
    strict: { type: 'boolean', description: 'Fail on warnings too' },
    deployment: { type: 'boolean', description: 'Check Production, and fail on what is off or unsafe there' },
    json: JSON_OPTION,
  },
  async run({ directory, strict, deployment, json }, cli) {
    const options =
      directory === undefined
        ? cli.applicationOptions
        : cli.optionsFor(existingFolder(resolve(cli.workingPath, directory)));
    const context = deployment && !new Kernel(options).isProduction ? { context: 'Production' } : {};
    const report = await checkApplication({ ...options, ...context }, { deployment });
    if (json) cli.output.json(report);
    else printReport(report, cli);
    const hasFailed = report.findings.some(
      ({ severity, code }) => strict || severity === 'error' || code === 'CHECK_DEPLOYMENT_UNSAFE',
    );
    return hasFailed ? EXIT_FAILURE : EXIT_SUCCESS;
  },
});

function existingFolder(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(path);
  throw cliError('COMMAND_ARGUMENT_INVALID', `There is no directory ${path}.`);
}
