import { writeBuild } from '../../../core/reflection/index.ts';
import { CommandLine, counted, defineCommand, EXIT_FAILURE, EXIT_SUCCESS } from '../../../core/console/index.ts';
import { checkBuild, printFindings } from '../../analysis/check/index.ts';

export const build = defineCommand({
  description:
    'Compiles the classes of all packages into Build/, beside what reflection knows of them. Production then loads ' +
    'no compiler or parser of TypeScript. It then loads the result once, which fills the caches and shows every ' +
    'problem that the boot would find. It connects to no database.',
  parameters: {
    warmup: { type: 'boolean', description: 'With --no-warmup, none of the classes runs', defaultText: 'true' },
  },
  async run({ warmup = true }, cli) {
    const current = await cli.kernel();
    const production = cli.inContext(current.isProduction ? current.context : 'Production');
    try {
      await compile(production);
    } catch (error) {
      // The compiler stops at the first broken file.
      if (warmup && !(await warmUp(production))) return EXIT_FAILURE;
      throw error;
    }
    if (!warmup) return EXIT_SUCCESS;
    if (!(await warmUp(production))) return EXIT_FAILURE;
    cli.output.line(`Warmed the caches of ${production.applicationOptions.context}.`);
    return EXIT_SUCCESS;
  },
});

async function compile(cli: CommandLine): Promise<void> {
  const kernel = await cli.kernel();
  const progress = cli.output.progress('Compiling');
  try {
    const { buildPath, classCount } = await writeBuild(kernel).finally(() => progress.finish());
    cli.output.line(`Compiled ${counted(classCount, 'class', 'classes')} into ${cli.placeOf({ file: buildPath })}.`);
  } finally {
    await cli.shutdown();
  }
}

/** Shows the problems, and tells whether the application is free of errors. */
async function warmUp(cli: CommandLine): Promise<boolean> {
  const { output } = cli;
  const progress = output.progress('Warming the caches');
  const findings = await checkBuild(cli.applicationOptions).finally(() => progress.finish());
  printFindings(findings, cli, output.stderr);
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) output.errorLine(`The application has ${counted(errors.length, 'error')}.`);
  return errors.length === 0;
}
