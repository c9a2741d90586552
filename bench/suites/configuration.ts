// Loads the settings of many packages, cold and from the cache, against only reading and parsing their YAML.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ConfigurationManager } from '../../src/core/configuration/configuration-manager.ts';
import { PackageManager } from '../../src/core/packages/package-manager.ts';
import { createProject } from '../../test/support/project.ts';
import { median, report } from '../measure.ts';

const ROUNDS = 9;

/** About 50 lines: settings of its own, and some that it overrides or adds to. */
function settingsOf(index: number): string {
  const features = Array.from(
    { length: 6 },
    (_, feature) => `      feature${feature}:
        enabled: true
        label: 'Feature ${feature} of package ${index}'
        limit: ${index * feature}
        options:
          formats: [html, json]
`,
  );
  return `# The settings of package ${index}
Acme:
  Shared:
    winner: package${index}
    plugins:
      package${index}:
        position: ${index}
  Package${index}:
    host: '%env:ACME_HOST%'
    path: '%FLOW_PATH_DATA%Package${index}/'
    features:
${features.join('')}`;
}

for (const count of [100, 1000]) {
  const paths = Array.from(
    { length: count },
    (_, index) => `Packages/Acme.Package${index}/Configuration/Settings.yaml`,
  );
  const rootPath = createProject(Object.fromEntries(paths.map((path, index) => [path, settingsOf(index)])));
  const packageManager = PackageManager.discover(rootPath);
  const dataPath = join(rootPath, 'Data');
  const options = { packageManager, rootPath, dataPath, temporaryPath: dataPath, context: 'Production', env: {} };
  const load = (): unknown => new ConfigurationManager(options).getConfiguration('Settings');
  // A load reads the framework's own settings too.
  const { configurationPath } = packageManager.get('Neos.Flow');
  const defaults = readdirSync(configurationPath).filter((name) => name.startsWith('Settings.'));
  const files = [
    ...defaults.map((name) => join(configurationPath, name)),
    ...paths.map((path) => join(rootPath, path)),
  ];

  const contenders = {
    'parsing alone': () => files.map((file) => parse(readFileSync(file, 'utf8'))),
    'cold load': load,
    'load from the cache': load,
    'package discovery': () => PackageManager.discover(rootPath),
  };
  const samples = Object.keys(contenders).map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    new ConfigurationManager(options).flush();
    Object.values(contenders).forEach((run, index) => {
      const start = performance.now();
      run();
      samples[index]!.push(performance.now() - start);
    });
  }
  const figures = Object.fromEntries(Object.keys(contenders).map((name, index) => [name, median(samples[index]!)]));
  report(`Milliseconds with ${count} packages`, figures, 'parsing alone');
}
