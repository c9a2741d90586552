import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { formatLocation, type SourceLocation } from '../../base/errors/index.ts';
import { Kernel, runPhase, type ApplicationOptions, type Module, type Phase } from '../kernel/index.ts';
import { cliError } from './errors.ts';
import type { Output } from './output.ts';
import { Questions, type InputStream } from './questions.ts';

export interface CommandLineOptions {
  readonly output: Output;
  /** Where the answers to questions come from. */
  readonly input: () => InputStream;
  readonly workingPath: string;
  /** Loads the framework, which a command such as `version` never needs. */
  readonly loadModules: () => Promise<readonly Module[]>;
  /** Without a root, the application is the one around the working directory. */
  readonly application?: ApplicationOptions;
  /** An application that is booted already, and that outlasts the command. */
  readonly kernel?: Kernel | undefined;
}

/** What a command works with. It boots the application only as far as the command asks. */
export class CommandLine {
  readonly output: Output;
  readonly questions: Questions;
  readonly workingPath: string;
  #kernel: Promise<Kernel> | undefined;
  readonly #phases = new Map<Phase, Promise<Kernel>>();

  constructor(private readonly options: CommandLineOptions) {
    this.output = options.output;
    this.questions = new Questions(options.input, options.output.stderr);
    this.workingPath = options.workingPath;
  }

  get hasApplication(): boolean {
    return this.#findRoot() !== undefined;
  }

  /** The root and whatever `--context` says, for a command that makes kernels of its own. */
  get applicationOptions(): ApplicationOptions & { readonly rootPath: string } {
    const rootPath = this.#findRoot();
    if (rootPath !== undefined) return this.optionsFor(rootPath);
    throw cliError('APPLICATION_MISSING', `There is no application in ${this.workingPath} or above it.`, {
      hint: 'Go to the folder with Configuration/ and Packages/, or create one with `millrace new <directory>`.',
    });
  }

  /** The same options for an application elsewhere. */
  optionsFor(rootPath: string): ApplicationOptions & { readonly rootPath: string } {
    return { ...(this.options.kernel?.options ?? this.options.application), rootPath };
  }

  /** The same terminal and application, in another context. Whoever makes it shuts it down. */
  inContext(context: string): CommandLine {
    return new CommandLine({
      ...this.options,
      kernel: undefined,
      application: { ...this.applicationOptions, context },
    });
  }

  /** A kernel that has loaded no class. Its packages and configuration can be read. */
  async kernel(): Promise<Kernel> {
    if (this.options.kernel) return this.options.kernel;
    const options = this.applicationOptions;
    return (this.#kernel ??= this.options.loadModules().then((modules) => new Kernel(options, modules)));
  }

  /** With its classes loaded and its configuration checked. It has connected to nothing. */
  prepare(): Promise<Kernel> {
    return this.#phase('prepare', () => this.kernel());
  }

  /** Ready for requests and commands. */
  boot(): Promise<Kernel> {
    return this.#phase('start', () => this.prepare());
  }

  /** `file:line:column` from the working directory, which a terminal makes clickable. */
  placeOf({ file, line, column }: SourceLocation): string {
    const path = file && relative(this.workingPath, resolve(this.workingPath, file));
    return formatLocation({ file: path?.startsWith('..') && path.length > file!.length ? file : path, line, column });
  }

  async shutdown(): Promise<void> {
    this.questions.close();
    await (await this.#kernel)?.shutdown();
  }

  #phase(phase: Phase, before: () => Promise<Kernel>): Promise<Kernel> {
    const run = async (): Promise<Kernel> => {
      const kernel = await before();
      if (kernel !== this.options.kernel) await runPhase(kernel, phase);
      return kernel;
    };
    if (!this.#phases.has(phase)) this.#phases.set(phase, run());
    return this.#phases.get(phase)!;
  }

  #findRoot(): string | undefined {
    const known = this.options.kernel?.rootPath ?? this.options.application?.rootPath;
    if (known !== undefined) return known;
    // A package has a Configuration/ folder too, so a folder with Packages/ further up comes first.
    return this.#nearestWith('Packages') ?? this.#nearestWith('Configuration') ?? this.#dependentFolder();
  }

  /** All packages of an application may come from npm. */
  #dependentFolder(): string | undefined {
    const folder = this.#nearestWith('package.json');
    return folder && existsSync(join(folder, 'node_modules/millrace')) ? folder : undefined;
  }

  /** The search ends at the first folder with dependencies of its own. */
  #nearestWith(name: string): string | undefined {
    for (let folder = this.workingPath; ; folder = dirname(folder)) {
      if (existsSync(join(folder, name))) return folder;
      if (folder === dirname(folder) || existsSync(join(folder, 'node_modules'))) return undefined;
    }
  }
}
