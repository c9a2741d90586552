import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildPackageFacts } from '../../../core/reflection/building/index.ts';
import { cliError, counted, defineCommand } from '../../../core/console/index.ts';

export const packageFacts = defineCommand({
  description:
    'For a package that is published as JavaScript: writes what reflection sees in its TypeScript into the compiled ' +
    'Classes/, because .d.ts files lack the types of private fields and the defaults of parameters.',
  parameters: {
    source: { type: 'string', description: 'The folder with the TypeScript', positional: true, required: true },
    compiled: { type: 'string', description: 'The Classes/ that is published', positional: true, required: true },
  },
  run({ source, compiled }, cli) {
    const [sourcePath, compiledPath] = [resolve(cli.workingPath, source), resolve(cli.workingPath, compiled)];
    const missing = [sourcePath, compiledPath].find((path) => !existsSync(path));
    if (missing) throw cliError('COMMAND_ARGUMENT_INVALID', `There is no folder ${missing}.`);
    cli.output.line(`Wrote the facts of ${counted(buildPackageFacts(sourcePath, compiledPath), 'file', 'files')}.`);
  },
});
