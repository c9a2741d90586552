import { writeBuild } from '../../../core/reflection/index.ts';
import { counted, defineCommand } from '../../../core/console/index.ts';
import { warmUp } from './cache.ts';

export const build = defineCommand({
  description:
    'Compiles the classes of all packages into Build/, beside what reflection knows of them. Production then loads ' +
    'no compiler or parser of TypeScript. It then loads the result once, which fills the caches and finds mistakes ' +
    'in classes and configuration. It connects to no database.',
  parameters: {
    warmup: { type: 'boolean', description: 'With --no-warmup, none of the classes runs', defaultText: 'true' },
  },
  async run({ warmup = true }, cli) {
    const current = await cli.kernel();
    const production = cli.inContext(current.isProduction ? current.context : 'Production');
    try {
      const kernel = await production.kernel();
      const progress = cli.output.progress('Compiling');
      const { buildPath, classCount } = await writeBuild(kernel).finally(() => progress.finish());
      cli.output.line(`Compiled ${counted(classCount, 'class', 'classes')} into ${cli.placeOf({ file: buildPath })}.`);
      if (warmup) await warmUp(production);
    } finally {
      await production.shutdown();
    }
  },
});
