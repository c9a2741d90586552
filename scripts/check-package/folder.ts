import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** What `npm run` adds to the environment would let the checkout's own packages stand in for missing ones. */
const USER_ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(?:npm_(?!config_)|npm_config_local_prefix|NODE_ENV|FLOW_)/.test(name),
    ),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((path) => !path.includes('node_modules'))
    .join(delimiter),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

/** A folder in which commands run as a user would type them. */
export class Folder {
  constructor(readonly path: string) {
    mkdirSync(path, { recursive: true });
  }

  folder(name: string): Folder {
    return new Folder(join(this.path, name));
  }

  /** Gives what the command printed, and throws that if it fails. */
  async run(words: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
    const { child, printed } = this.#spawn(words, env);
    const [exitCode] = await once(child, 'close');
    if (exitCode === 0) return printed();
    throw new Error(`\`${words.join(' ')}\` in ${this.path} ended with ${exitCode}:\n${printed()}`);
  }

  /** Starts a server, hands `use` the first URL that it prints, and stops it as Ctrl-C would. */
  async serve(words: readonly string[], env: NodeJS.ProcessEnv, use: (url: string) => Promise<void>): Promise<void> {
    const { child, printed } = this.#spawn(words, { PORT: '0', ...env }, true);
    const closed = once(child, 'close');
    try {
      const url = await new Promise<string>((resolve, reject) => {
        child.stdout!.on('data', () => /http:\S+/.exec(printed())?.forEach(resolve));
        void closed.then(() => reject(new Error('It ended without printing a URL.')));
      });
      await use(url);
    } catch (cause) {
      throw new Error(`\`${words.join(' ')}\` in ${this.path} has printed:\n${printed()}`, { cause });
    } finally {
      if (child.exitCode === null) process.kill(-child.pid!, 'SIGINT');
      await closed;
    }
  }

  #spawn(
    [program, ...words]: readonly string[],
    env: NodeJS.ProcessEnv,
    detached = false,
  ): { child: ChildProcess; printed: () => string } {
    const options = { cwd: this.path, env: { ...USER_ENVIRONMENT, ...env }, detached };
    const child = spawn(program!, words, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    let printed = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += String(chunk)));
    return { child, printed: () => printed };
  }
}

export async function step<T>(title: string, work: () => Promise<T>): Promise<T> {
  const start = performance.now();
  const result = await work();
  console.log(`ok  ${title} (${Math.round((performance.now() - start) / 1000)} s)`);
  return result;
}
