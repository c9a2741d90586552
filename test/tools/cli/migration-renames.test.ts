import assert from 'node:assert/strict';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { it } from 'node:test';
import { Output } from '../../../src/core/console/output.ts';
import { runCommandLine } from '../../../src/tools/cli/run.ts';
import { runMillrace } from '../../support/cli.ts';
import { domainFiles } from '../../support/domain.ts';
import { createProject } from '../../support/project.ts';

const projectWith = (fields) =>
  createProject(domainFiles('Acme.Notes', { Note: `@entity() export class Note { ${fields} }` }, []));

async function onTerminal(workingPath, words, answers) {
  let output = '';
  const stream = { write: (text) => (output += text) };
  const input = Object.assign(Readable.from(answers.map((answer) => `${answer}\n`)), { isTTY: true });
  await runCommandLine(words, {
    workingPath,
    application: { env: {} },
    input: () => input,
    output: new Output(stream, stream, {}),
  });
  return { output };
}

it('asks about a rename on a terminal, and elsewhere marks the loss and names the option', async () => {
  const [before, after] = [
    projectWith("headline = '';"),
    projectWith("title = ''; options: Record<string, string> = {};"),
  ];
  for (const command of ['migration:generate', 'migration:run']) await runMillrace(before, [command]);
  for (const folder of ['Data/Persistent', 'Packages/Acme.Notes/Migrations']) {
    cpSync(join(before, folder), join(after, folder), { recursive: true });
  }
  const takeFile = ({ output }) => {
    const file = join(after, /Wrote (\S+)/.exec(output)[1]);
    const text = readFileSync(file, 'utf8');
    rmSync(file);
    return text;
  };

  assert.match((await runMillrace(after, ['schema:update'])).errorOutput, /not made[^]*DATA LOSS: .*note\.headline/);
  const unasked = await runMillrace(after, ['migration:generate'], ['y']);
  assert.match(unasked.errorOutput, /DATA LOSS: .*note\.headline[^]*--rename \w+_note\.headline:title/);
  assert.match(
    takeFile(unasked),
    /`options` CLOB NOT NULL DEFAULT '\{\}';\n-- DATA LOSS: .*\n.*DROP COLUMN `headline`/,
  );

  const asked = await onTerminal(after, ['migration:generate'], ['', 'y']);
  assert.equal(asked.output.match(/Did you rename the column \w+\.headline to title\?/g).length, 2);
  const renaming = takeFile(asked);
  assert.match(renaming, /RENAME COLUMN `headline` TO `title`/);
  const told = await runMillrace(after, ['migration:generate', '--rename', 'Note.headline:title']);
  assert.deepEqual([told.errorOutput, takeFile(told)], ['', renaming]);
});
