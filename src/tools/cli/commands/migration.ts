import { hasErrorCode } from '../../../base/errors/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { localPackages, packageManager, type Package } from '../../../core/packages/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import {
  cliError,
  counted,
  defineCommand,
  EXIT_FAILURE,
  EXIT_SUCCESS,
  JSON_OPTION,
  type CommandLine,
} from '../../../core/console/index.ts';
import {
  database,
  lossesIn,
  marked,
  migrator,
  readMigration,
  requestFor,
  unmarked,
  type Rename,
} from '../../../data/database/index.ts';

const STATE_STYLES = { migrated: 'green', pending: 'yellow', missing: 'red' } as const;

export const migrationStatus = defineCommand({
  description: 'A migration is "missing" if it has run and no package has its file.',
  parameters: { json: JSON_OPTION },
  async run({ json }, cli) {
    const { output } = cli;
    const migrations = await migrator(await cli.prepare()).status();
    if (json) return output.json(migrations);
    if (migrations.length === 0)
      return output.line('There are no migrations. `millrace migration:generate` writes one.');
    const rows = migrations.map(({ version, state, migratedAt, file }) => [
      version,
      output.style(STATE_STYLES[state], state),
      migratedAt?.toISOString().slice(0, 19).replace('T', ' '),
      cli.placeOf({ file }),
    ]);
    output.table(rows, ['Version', 'State', 'Migrated (UTC)', 'File']);
  },
});

export const migrationGenerate = defineCommand({
  description: 'Compares the entities with what the migrations so far have made. Read the file before you run it.',
  parameters: {
    package: {
      type: 'string',
      description: 'Where the file goes',
      positional: true,
      defaultText: 'the one with entities',
    },
    rename: {
      type: 'string',
      description: 'old:new, for a field, class, column or table that keeps its values',
      multiple: true,
    },
  },
  async run({ package: packageKey, rename: renames }, cli) {
    const kernel = await cli.prepare();
    const target = packageKey === undefined ? packageWithEntities(kernel) : packageManager(kernel).get(packageKey);
    const unasked: Rename[] = [];
    const migration = await migrator(kernel).generate(target, {
      renames,
      confirmRename(rename) {
        if (cli.questions.isInteractive) return confirmRename(rename, cli);
        unasked.push(rename);
        return false;
      },
      onRenamedHere: (rename) =>
        cli.output.line(`Renamed ${describe(rename)} on this database, as no migration has it.`),
    });
    cli.output.line(migration ? `Wrote ${cli.placeOf(migration)}` : 'The migrations already cover the entities.');
    await printUnreadableValues(kernel, cli);
    if (!migration) return;
    printLosses(migration.losses, cli);
    printLikelyRenames(unasked, cli);
  },
});

export const migrationRun = defineCommand({
  description: 'Several processes may run it at once. Each migration runs only once.',
  parameters: {
    version: { type: 'string', description: 'Stop after this migration' },
    dryRun: { type: 'boolean', description: 'Print the statements, and run none' },
    quiet: { type: 'boolean', description: 'Print nothing but errors' },
  },
  async run({ version, dryRun, quiet }, cli) {
    const kernel = await cli.prepare();
    const to = version && bareVersion(version);
    if (dryRun) return printPending(kernel, to, cli);
    const report = (text: string): void => (quiet ? undefined : cli.output.line(text));
    const migrated = await migrator(kernel).migrate({
      to,
      onMigrated(migration) {
        report(`Ran ${cli.placeOf(migration)}`);
        if (!quiet) printLosses(migration.losses, cli);
      },
      onLoss: (loss) => printLosses([loss], cli),
    });
    if (migrated.length === 0) report('No migration is pending.');
    if (to !== undefined || quiet) return;
    await printUnreadableValues(kernel, cli);
    if ((await migrator(kernel).difference()).length > 0) {
      cli.output.errorLine(
        'The database differs from the entities. `millrace migration:generate` writes what is missing.',
      );
    }
  },
});

export const migrationRollback = defineCommand({
  parameters: { steps: { type: 'integer', description: 'How many migrations to undo', defaultText: '1' } },
  async run({ steps = 1 }, cli) {
    if (steps < 1) throw cliError('COMMAND_ARGUMENT_INVALID', '--steps must be 1 or more.');
    const undone = await migrator(await cli.prepare()).rollBack(steps);
    for (const migration of undone) {
      cli.output.line(`Undid ${cli.placeOf(migration)}`);
      printLosses(migration.losses, cli);
    }
    if (undone.length === 0) cli.output.line('No migration has run.');
  },
});

export const migrationMark = defineCommand({
  description: 'For a migration that was carried out or undone by hand. It runs no statement of the migration.',
  parameters: {
    version: { type: 'string', description: 'The migration, or "all"', required: true },
    add: { type: 'boolean', description: 'Record it as migrated' },
    delete: { type: 'boolean', description: 'Record it as pending' },
  },
  async run({ version, add = false, delete: remove = false }, cli) {
    if (add === remove) throw cliError('COMMAND_ARGUMENT_INVALID', 'Give either --add or --delete.');
    const migrations = migrator(await cli.prepare());
    const state = add ? 'migrated' : 'pending';
    const chosen = (await migrations.status()).filter((each) => ['all', each.version].includes(bareVersion(version)));
    if (chosen.length === 0 && version !== 'all') throw unknownVersion(version);
    const changing = chosen.filter((each) => (each.state === 'pending') === add);
    for (const each of changing) await migrations.mark(each.version, state);
    cli.output.line(`Marked ${counted(changing.length, 'migration')} as ${state}.`);
  },
});

export const schemaValidate = defineCommand({
  description: 'Prints the statements that the database lacks, and exits with 1 if there are any.',
  parameters: { json: JSON_OPTION },
  async run({ json }, cli) {
    const statements = await migrator(await cli.prepare()).difference();
    if (json) cli.output.json(statements.map(unmarked));
    else if (statements.length === 0) cli.output.line('The database fits the entities.');
    else printStatements('The database differs from the entities', statements, cli);
    return statements.length === 0 ? EXIT_SUCCESS : EXIT_FAILURE;
  },
});

export const schemaUpdate = defineCommand({
  description: 'It changes and drops nothing. Development does the same unasked. For Production, prefer migrations.',
  parameters: {},
  async run(_, cli) {
    const migrations = migrator(await cli.prepare());
    const statements = await migrations.addMissing();
    if (statements.length === 0) cli.output.line('No table or column is missing.');
    else printStatements('Added what was missing', statements, cli);
    // A primary key that differs is for `schema:validate` to report.
    const rest = await migrations
      .difference()
      .catch((error: unknown) => (hasErrorCode(error, 'MIGRATION_INVALID') ? [] : Promise.reject(error)));
    if (rest.length > 0)
      cli.output.errorLine(
        'Other changes were not made, among them any that lose data. `millrace migration:generate` writes them.',
      );
    printLosses(
      rest.flatMap((sql, place) => lossesIn(sql, rest[place - 1])),
      cli,
    );
  },
});

async function printPending(kernel: Kernel, to: string | undefined, cli: CommandLine): Promise<void> {
  const all = await migrator(kernel).status();
  if (to !== undefined && !all.some(({ version }) => version === to)) throw unknownVersion(to);
  const pending = all.filter(({ state, version }) => state === 'pending' && version <= (to ?? version));
  if (pending.length === 0) cli.output.line('-- No migration is pending.');
  for (const { file } of pending) {
    const { up } = readMigration(file!, database(kernel).dialect);
    printStatements(
      cli.placeOf({ file }),
      up.map(({ sql, losses }) => marked(sql, losses)),
      cli,
    );
  }
}

async function confirmRename(rename: Rename, { questions }: CommandLine): Promise<boolean> {
  for (;;) {
    // Either answer may cost data, so none is the default.
    const answer = (await questions.ask(`Did you rename ${describe(rename)}? [y/n]`)).trim();
    if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer);
  }
}

function describe(rename: Rename): string {
  return `the ${rename.kind} ${rename.kind === 'column' ? `${rename.table}.` : ''}${rename.from} to ${rename.to}`;
}

function printLosses(losses: readonly string[], { output }: CommandLine): void {
  for (const loss of losses) output.errorLine(`${output.style('yellow', 'DATA LOSS:', output.stderr)} ${loss}`);
}

async function printUnreadableValues(kernel: Kernel, { output }: CommandLine): Promise<void> {
  for (const finding of await migrator(kernel).unreadableValues()) {
    output.errorLine(`${finding} Convert it with an UPDATE in a migration.`);
  }
}

function printLikelyRenames(renames: readonly Rename[], { output }: CommandLine): void {
  if (renames.length === 0) return;
  output.errorLine(
    'If you renamed one of these, delete the file and generate again with its option to keep the values:',
  );
  for (const rename of renames) output.errorLine(`  --rename ${requestFor(rename)}`);
}

function printStatements(title: string, statements: readonly string[], { output }: CommandLine): void {
  output.line(output.style('dim', `-- ${title}`));
  for (const sql of statements) output.line(`${sql};`);
}

function packageWithEntities(kernel: Kernel): Package {
  const classes = reflection(kernel);
  const owners = classes.classesAnnotatedWith('entity').map((type) => classes.factsOf(type)?.packageKey);
  const local = localPackages(packageManager(kernel), kernel.rootPath);
  const withEntities = local.filter(({ key }) => owners.includes(key));
  const candidates = withEntities.length > 0 ? withEntities : local;
  if (candidates.length === 1) return candidates[0]!;
  throw cliError('COMMAND_ARGUMENT_INVALID', 'Name the package that gets the migration.', {
    hint: `For example: millrace migration:generate ${candidates[0]?.key ?? 'Acme.Blog'}`,
  });
}

function bareVersion(version: string): string {
  return version.replace(/^Version/, '');
}

function unknownVersion(version: string): Error {
  return cliError('COMMAND_ARGUMENT_INVALID', `There is no migration ${version}.`, {
    hint: '`millrace migration:status` lists them.',
  });
}
