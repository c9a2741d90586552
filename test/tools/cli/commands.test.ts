import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { TestApplication } from '../../../src/testing.ts';
import { MillraceProcess, runMillrace } from '../../support/cli.ts';
import { createProject, temporaryFolder } from '../../support/project.ts';

const CLASSES = 'Packages/Acme.Cafe/Classes';

const files = {
  [`${CLASSES}/Domain/Model/Order.ts`]: `import { entity } from 'millrace';
    @entity() export class Order { drink = ''; }`,
  [`${CLASSES}/Domain/Repository/OrderRepository.ts`]: `import { Repository } from 'millrace';
    import type { Order } from '../Model/Order.ts';
    export class OrderRepository extends Repository<Order> {}`,
  [`${CLASSES}/Command/CoffeeCommandController.ts`]: `
import { CommandController, PersistenceManager, type Integer } from 'millrace';
import { Order } from '../Domain/Model/Order.ts';
import { OrderRepository } from '../Domain/Repository/OrderRepository.ts';

export class CoffeeCommandController extends CommandController {
  constructor(private readonly orders: OrderRepository, private readonly persistence: PersistenceManager) { super(); }

  /**
   * Brew some coffee.
   *
   * It takes a minute.
   *
   * @param type The kind of coffee
   * @param shots How many shots
   * @param extraHot Make it hotter
   */
  brewCommand(type: 'espresso' | 'latte', shots: Integer = 1, extraHot = false) {
    this.output.outputJson({ type, shots, extraHot });
  }

  blendCommand(on: Date, strength: number | null, tags: string[] = [], ...grams: Integer[]) {
    this.output.outputJson({ year: on.getFullYear(), strength, tags, grams });
  }

  orderCommand(drink: string, fail: boolean, quit?: Integer) {
    const order = Object.assign(new Order(), { drink });
    this.orders.add(order);
    if (fail) throw new Error('The machine is broken');
    if (quit !== undefined) this.quit(quit);
    return this.persistence.identifierOf(order);
  }

  serveCommand(order: Order) {
    this.outputLine('<b>Here is your %s</b>, 100%% fresh', [order.drink]);
  }

  async countCommand() {
    return \`\${await this.orders.countAll()} orders\`;
  }

  async askCommand() {
    const name = await this.output.ask('Name?', 'nobody');
    const size = await this.output.select('Size?', ['small', 'large']);
    const milk = await this.output.askConfirmation('Milk?', false);
    this.output.outputTable([[name, size, milk]], ['Name', 'Size', 'Milk']);
  }

  lingerCommand() {
    setInterval(() => {}, 1000);
    process.stdout.write('x'.repeat(300_000));
    return 3;
  }

  spillCommand() {
    this.orders.add(new Date() as never);
  }

  protected secretCommand() {}
}`,
  [`${CLASSES}/Command/CacheCommandController.ts`]: `export class CacheCommandController {
    flushCommand(context = '') { return 'our own ' + context; }
  }`,
};

describe("the application's commands", () => {
  const rootPath = createProject(files);
  let application: TestApplication;
  before(async () => (application = await TestApplication.boot({ rootPath })));
  after(() => application.shutdown());

  const run = (line: string, answers?: string[]) => application.runCommand(line.split(' '), { answers });
  const outputOf = async (line: string): Promise<string> => {
    const { exitCode, output, errorOutput } = await run(line);
    assert.equal(exitCode, 0, errorOutput);
    return output;
  };

  it('takes required arguments by position or by name, and options by name', async () => {
    assert.deepEqual(JSON.parse(await outputOf('coffee:brew latte')), { type: 'latte', shots: 1, extraHot: false });
    for (const line of [
      'latte --shots 2 --extra-hot',
      '--extra-hot latte --shots=2',
      '--type latte -s 2 --extraHot yes',
    ]) {
      assert.deepEqual(JSON.parse(await outputOf(`coffee:brew ${line}`)), { type: 'latte', shots: 2, extraHot: true });
    }
  });

  it('maps dates, numbers, lists and the rest', async () => {
    assert.deepEqual(JSON.parse(await outputOf('coffee:blend 2026-03-04 7 -8 --tags a --tags b --strength -1.5')), {
      year: 2026,
      strength: -1.5,
      tags: ['a', 'b'],
      grams: [7, -8],
    });
    assert.deepEqual(JSON.parse(await outputOf('coffee:blend 2026-03-04')), {
      year: 2026,
      strength: null,
      tags: [],
      grams: [],
    });
  });

  it('exits with 2 and names the mistake in a command line', async () => {
    const mistakes = {
      'coffee:brew': /needs <type>/,
      'coffee:brew tea': /type.*espresso/,
      'coffee:brew latte --shots two': /--shots takes a whole number, not "two"/,
      'coffee:brew latte --shot 2': /no option --shot\b[^]*Did you mean "--shots"/,
      'coffee:brew latte 2': /no use for the argument "2"/,
      'coffee:blend never': /\bon\b/,
      'coffee:serve 3f2c0a34-0000-4000-8000-000000000000': /Order/,
      'coffee:b': /fits several commands: coffee:brew, coffee:blend/,
      'coffee:secret': /no command "coffee:secret"/,
      'cofee:brew': /Did you mean "coffee:brew"/,
      coffee: /Choose one of coffee:brew/,
      'doctrine:migrationexecute': /migration:rollback/,
    };
    for (const [line, message] of Object.entries(mistakes)) {
      const { exitCode, output, errorOutput } = await run(line);
      assert.match(errorOutput, message);
      assert.deepEqual([exitCode, output], [2, ''], line);
    }
  });

  it('takes shortened names and package keys', async () => {
    for (const name of ['cof:br', 'cafe:coffee:brew', 'Acme.Cafe:Coffee:Brew']) {
      assert.match(await outputOf(`${name} latte`), /latte/);
    }
    assert.match(await outputOf('flow:package:list'), /Acme\.Cafe/);
  });

  it('leaves a name that both have to the built-in command', async () => {
    assert.match(await outputOf('cache:flush'), /^Flushed/);
    assert.equal(await outputOf('cafe:cache:flush --context x'), 'our own x\n');
    assert.match(await outputOf('help'), /^ {2}cafe:cache:flush/m);
  });

  it('writes the changes of a command unless it throws', async () => {
    const identifier = (await outputOf('coffee:order <b>mocha%s</b>')).trim();
    assert.equal(await outputOf(`coffee:serve ${identifier}`), 'Here is your <b>mocha%s</b>, 100% fresh\n');
    const failed = await run('coffee:order tea --fail');
    assert.equal(failed.exitCode, 1);
    assert.match(failed.errorOutput, /The machine is broken\n.*CoffeeCommandController\.ts:\d+/);
    assert.equal((await run('coffee:order water --quit 7')).exitCode, 7);
    assert.equal(await outputOf('coffee:count'), '2 orders\n');
  });

  it("points to the command's line when the framework refuses a call", async () => {
    const { exitCode, errorOutput } = await run('coffee:spill');
    assert.equal(exitCode, 1);
    assert.match(errorOutput, /keeps Order, not Date.*\n {2}in Packages\/.*CoffeeCommandController\.ts:\d+/);
  });

  it('asks questions, and fails when an answer without a default is missing', async () => {
    assert.equal((await run('coffee:ask', ['', '2', 'y'])).output, 'Name    Size   Milk\nnobody  large  true\n');
    assert.match((await run('coffee:ask', ['Ann'])).errorOutput, /no answer to "Size\?/);
  });

  it('builds the help from doc comments', async () => {
    assert.match(await outputOf('help'), /^Acme\.Cafe\n(?:.*\n)* {2}coffee:brew +Brew some coffee$/m);
    assert.equal(
      await outputOf('coffee:brew --help'),
      `Brew some coffee

Usage: millrace coffee:brew <type> [options]

Arguments:
  type  The kind of coffee (espresso, latte)

Options:
  --shots <number>  How many shots (default: 1)
  --extra-hot       Make it hotter

It takes a minute.
`,
    );
  });

  it('ends the process with the exit code, after all output and in spite of a timer', async () => {
    const process = new MillraceProcess(`${rootPath}/${CLASSES}`, ['coffee:linger']);
    assert.equal(await process.exitCode, 3);
    assert.equal(process.printed.length, 300_000);
  });
});

describe('the help', () => {
  it('runs no code of the application', async () => {
    const rootPath = createProject({
      ...files,
      [`${CLASSES}/Loud.ts`]: 'export class Loud {}\nthrow new Error("ran");',
    });
    const { output, errorOutput } = await runMillrace(rootPath, ['--help']);
    assert.match(output, /coffee:brew/);
    assert.equal(errorOutput, '');
  });

  it('lists the built-in commands although a class is broken, and says why the others are missing', async () => {
    const rootPath = createProject({ [`${CLASSES}/Broken.ts`]: 'export class {{' });
    const { exitCode, output, errorOutput } = await runMillrace(rootPath, []);
    assert.equal(exitCode, 0);
    assert.match(output, /server:run/);
    assert.match(errorOutput, /Broken\.ts:1/);
    assert.match((await runMillrace(rootPath, ['coffee:brew'])).errorOutput, /Broken\.ts:1/);
  });

  it('describes every built-in command outside of an application', async () => {
    const folder = temporaryFolder();
    const commands = JSON.parse((await runMillrace(folder, ['help', '--json'])).output) as { name: string }[];
    assert.ok(commands.length > 20);
    for (const { name } of commands) {
      assert.match((await runMillrace(folder, ['help', name])).output, new RegExp(`^Usage: millrace ${name}`, 'm'));
    }
    assert.match((await runMillrace(folder, ['cache:list'])).errorOutput, /There is no application in/);
  });
});
