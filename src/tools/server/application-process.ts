import { fork, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { extname } from 'node:path';
import type { ApplicationOptions } from '../../core/kernel/index.ts';
import type { BootFailure } from './boot-failure.ts';

export type ParentMessage =
  { readonly kind: 'boot'; readonly options: ApplicationOptions } | { readonly kind: 'connection' };

export type ChildMessage =
  { readonly kind: 'loaded' | 'ready' } | { readonly kind: 'failed'; readonly failure: BootFailure };

export interface ProcessListener {
  onReady(): void;
  onFailure(failure: BootFailure): void;
  /** It has ended without being asked to. */
  onCrash(reason: string): void;
}

const CHILD_URL = new URL(`./development-child${extname(import.meta.url)}`, import.meta.url);

/** A child process for the application, since Node.js cannot load a changed module a second time. */
export class ApplicationProcess {
  readonly #child: ChildProcess = fork(CHILD_URL, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  readonly #loaded = new Promise((resolve) => this.#child.once('message', resolve));
  readonly #ended = new Promise<string>((resolve) => {
    this.#child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    this.#child.on('error', (error) => resolve(error.message));
  });
  #listener: ProcessListener | undefined;

  boot(options: ApplicationOptions, listener: ProcessListener): void {
    this.#listener = listener;
    this.#child.on('message', (message: ChildMessage) => {
      if (message.kind === 'ready') this.#listener?.onReady();
      else if (message.kind === 'failed') this.#listener?.onFailure(message.failure);
    });
    void this.#ended.then((reason) => this.#listener?.onCrash(reason));
    void this.#loaded.then(() => this.#child.send({ kind: 'boot', options } satisfies ParentMessage, () => {}));
  }

  /** Hands a connection over. */
  serve(socket: Socket): void {
    this.#child.send({ kind: 'connection' } satisfies ParentMessage, socket, (error) => error && socket.destroy());
  }

  /** Lets it finish its requests, and kills it after the deadline. */
  async stop(deadlineMilliseconds: number): Promise<void> {
    this.#listener = undefined;
    if (this.#child.connected) this.#child.disconnect();
    const killer = setTimeout(() => this.#child.kill('SIGKILL'), deadlineMilliseconds);
    await this.#ended;
    clearTimeout(killer);
  }
}
