import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { judgeProblems } from '../../../core/kernel/index.ts';
import { configurationManager } from '../../../core/configuration/index.ts';
import { counted, defineCommand, JSON_OPTION } from '../../../core/console/index.ts';
import { cacheManager } from '../../../data/cache/index.ts';

export const cacheList = defineCommand({
  parameters: { json: JSON_OPTION },
  async run({ json }, cli) {
    const caches = cacheManager(await cli.prepare()).list();
    if (json) return cli.output.json(caches);
    cli.output.table(
      caches.map((cache) => [
        cache.name,
        cache.frontend,
        cache.backend,
        cache.sharing,
        cache.persistent ? 'yes' : 'no',
      ]),
      ['Cache', 'Frontend', 'Backend', 'Shared by', 'Persistent'],
    );
  },
});

export const cacheFlush = defineCommand({
  description:
    'Without a name, it empties the caches of this context that are not persistent, and those of the parsed ' +
    'configuration and classes. Sessions are persistent. A MemoryBackend in a running server is out of its reach.',
  parameters: {
    identifier: { type: 'string', description: 'Only this cache, even if it is persistent', positional: true },
    tag: { type: 'string', description: 'Only the entries with this tag' },
    persistent: { type: 'boolean', description: 'The persistent caches too' },
    force: { type: 'boolean', description: 'Has no effect, and is accepted as Flow accepts it' },
  },
  async run({ identifier, tag, persistent: includePersistent }, cli) {
    const { output } = cli;
    if (identifier === undefined && tag === undefined) {
      // First, since a damaged one may be what keeps the application from loading.
      const unloaded = await cli.kernel();
      configurationManager(unloaded).flush();
      rmSync(join(unloaded.temporaryPath, 'Classes'), { recursive: true, force: true });
    }
    const kernel = await cli.prepare();
    const caches = cacheManager(kernel);
    if (tag !== undefined) {
      if (identifier === undefined) await caches.flushCachesByTag(tag, { includePersistent });
      else await caches.getCache(identifier).flushByTag(tag);
      output.line(`Removed the entries with the tag "${tag}".`);
    } else if (identifier !== undefined) {
      await caches.getCache(identifier).flush();
      output.line(`Flushed the cache ${identifier}.`);
    } else {
      const flushed = await caches.flushCaches({ includePersistent });
      output.line(
        `Flushed the configuration, the classes and ${counted(flushed.length, 'cache')} of ${kernel.context}.`,
      );
    }
  },
});

export const cacheCollectGarbage = defineCommand({
  parameters: {},
  async run(_, cli) {
    await cacheManager(await cli.prepare()).collectGarbage();
    cli.output.line('Removed the expired entries.');
  },
});

export const cacheWarmup = defineCommand({
  description: 'Parses the configuration and the classes, so that the next start need not.',
  parameters: {},
  async run(_, cli) {
    const progress = cli.output.progress('Warming the caches');
    const kernel = await cli.prepare().finally(() => progress.finish());
    configurationManager(kernel).warmUp();
    await judgeProblems(kernel);
    cli.output.line(`Warmed the caches of ${kernel.context}.`);
  },
});
