import cluster from 'node:cluster';
import { Kernel } from '../../core/kernel/index.ts';
import { cliError, defineCommand } from '../../core/console/index.ts';

export const serverRun = defineCommand({
  description:
    'In Development it restarts the application when a class or a YAML file changes, and shows in the browser why ' +
    'it cannot start. SIGTERM and SIGINT let the requests in flight finish.',
  parameters: {
    host: { type: 'string', description: 'The address to listen on, or 0.0.0.0 for all', defaultText: '127.0.0.1' },
    port: { type: 'integer', description: 'With 0 the system picks a free one', defaultText: 'PORT, or 8081' },
    workers: { type: 'integer', description: 'How many processes share the port', defaultText: '1' },
    watch: { type: 'boolean', description: 'Restart on changes', defaultText: 'in Development; see --no-watch' },
  },
  async run({ host, port, workers = 1, watch }, cli) {
    const { env, isDevelopment, isProduction } = new Kernel(cli.applicationOptions);
    const address = { host: host || undefined, port: portOf(port ?? env.PORT) };
    if (workers < 1) throw cliError('COMMAND_ARGUMENT_INVALID', '--workers must be 1 or more.');
    if (workers > 1 && watch) throw cliError('COMMAND_ARGUMENT_INVALID', '--watch works with one process only.');
    if (isProduction && watch) {
      throw cliError(
        'COMMAND_ARGUMENT_INVALID',
        '--watch is not for Production: it shows visitors why a start failed.',
      );
    }
    if (watch ?? (isDevelopment && workers === 1)) {
      return (await import('./development-server.ts')).serveWhileWatching(cli, address);
    }
    if (workers > 1 && cluster.isPrimary) return (await import('./workers.ts')).runWorkers(workers, cli);
    return (await import('./serve.ts')).serve(cli, address);
  },
});

function portOf(given: string | number | undefined): number | undefined {
  if (given === undefined || given === '') return undefined;
  if (/^\d+$/.test(String(given)) && Number(given) <= 65_535) return Number(given);
  const source = typeof given === 'number' ? '--port' : 'PORT';
  throw cliError('COMMAND_ARGUMENT_INVALID', `${source} must be a number from 0 to 65535, not "${given}".`);
}
