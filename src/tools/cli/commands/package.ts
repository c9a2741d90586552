import { PackageManager } from '../../../core/packages/index.ts';
import { defineCommand, JSON_OPTION } from '../../../core/console/index.ts';

export const packageList = defineCommand({
  parameters: { json: JSON_OPTION },
  run({ json }, cli) {
    const { packages } = PackageManager.discover(cli.applicationOptions.rootPath);
    if (json)
      return cli.output.json(packages.map(({ key, version, namespace, path }) => ({ key, version, namespace, path })));
    cli.output.table(
      packages.map(({ key, version, path }) => [key, version, cli.placeOf({ file: path })]),
      ['Package', 'Version', 'Path'],
    );
  },
});
