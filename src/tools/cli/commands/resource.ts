import {
  counted,
  defineCommand,
  EXIT_FAILURE,
  EXIT_SUCCESS,
  JSON_OPTION,
  type CommandLine,
} from '../../../core/console/index.ts';
import { resourceMaintenance, type ResourceRecord } from '../../../data/resources/index.ts';

export const resourcePublish = defineCommand({
  description: 'The application serves its files without this. It is for a web server or a bucket in front of it.',
  parameters: {
    collection: { type: 'string', description: 'Only this collection; "static" holds the files of the packages' },
    json: JSON_OPTION,
  },
  async run({ collection: collectionName, json }, cli) {
    const maintenance = resourceMaintenance(await cli.boot());
    const progress = cli.output.progress('Publishing');
    const result = await maintenance
      .publish({ collectionName, onProgress: () => progress.advance() })
      .finally(() => progress.finish());
    if (json) cli.output.json(result);
    else cli.output.line(`Published ${counted(result.published, 'file')}.`);
    return reportMissing(result.missing, cli);
  },
});

export const resourceClean = defineCommand({
  description: 'It also lists the resources whose content is missing, and then exits with 1. It deletes no rows.',
  parameters: { json: JSON_OPTION },
  async run({ json }, cli) {
    const maintenance = resourceMaintenance(await cli.boot());
    const progress = cli.output.progress('Checking the stored files');
    const result = await maintenance.clean().finally(() => progress.finish());
    if (json) cli.output.json(result);
    else cli.output.line(`Removed ${counted(result.removed.length, 'abandoned file')}.`);
    return reportMissing(result.missing, cli);
  },
});

function reportMissing(missing: readonly ResourceRecord[], { output }: CommandLine): number {
  for (const { filename, sha1, collectionName } of missing) {
    output.errorLine(`The content of ${JSON.stringify(filename)} (${sha1}) is missing from "${collectionName}".`);
  }
  return missing.length === 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
