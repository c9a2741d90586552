import { packageManager } from '../../application/wiring/configuration.ts';
import { defineCommand, JSON_OPTION } from '../command.ts';

export const packageList = defineCommand({
  parameters: { json: JSON_OPTION },
  async run({ json }, cli) {
    const packages = packageManager(await cli.kernel()).packages.map(({ key, path }) => ({ key, path }));
    if (json) return cli.output.json(packages);
    cli.output.table(
      packages.map(({ key, path }) => [key, cli.placeOf({ file: path })]),
      ['Package', 'Path'],
    );
  },
});
