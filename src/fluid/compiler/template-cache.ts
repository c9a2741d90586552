import { MillraceError } from '../../base/errors/index.ts';
import { BoundedMap } from '../../base/values/index.ts';
import type { Namespaces } from '../namespaces.ts';
import { parseTemplate, type ParsedTemplate } from '../parser/parser.ts';
import { Rendering } from '../runtime/frame.ts';
import { TemplateResolver } from '../runtime/template-resolver.ts';
import type { Template } from '../runtime/template.ts';
import type { TemplateFile } from '../templates/template-source.ts';
import { compileTemplate, declaredArgumentsOf } from './template.ts';
import type { CompilerHost } from './unit.ts';

const MAX_FILES = 5000;
const MAX_SOURCES = 500;

interface Entry {
  readonly template: Template;
  /** The texts that it was compiled from: its own, and those of its components. */
  readonly inputs: readonly (readonly [TemplateFile, string])[];
}

export interface Inspection {
  /** Undefined if the file cannot be read or its syntax is broken. */
  readonly template: ParsedTemplate | undefined;
  /** What rendering would throw whatever the variables. */
  readonly problems: readonly MillraceError[];
}

export interface TemplateCacheOptions extends Pick<CompilerHost, 'instanceOf'> {
  readonly namespaces: Namespaces;
  readonly reload: boolean;
}

/** The compiled templates of an engine. A template is compiled once for each set of namespaces that it inherits. */
export class TemplateCache {
  readonly #files = new BoundedMap<string, Entry>(MAX_FILES);
  readonly #sources = new BoundedMap<string, Entry>(MAX_SOURCES);

  constructor(private readonly options: TemplateCacheOptions) {}

  fromFile(file: TemplateFile, inherited = this.options.namespaces): Template {
    const key = inherited.key === '' ? file.id : `${inherited.key}\n${file.id}`;
    return this.#fresh(this.#files.get(key)) ?? this.#compile(this.#files, key, file, inherited);
  }

  fromSource(source: string, inherited = this.options.namespaces): Template {
    const key = `${inherited.key}\n${source}`;
    return (
      this.#fresh(this.#sources.get(key)) ??
      this.#compile(this.#sources, key, { id: '', read: () => source }, inherited)
    );
  }

  inspect(file: TemplateFile, inherited = this.options.namespaces): Inspection {
    const problems: MillraceError[] = [];
    const report = (error: unknown): void => {
      if (!(error instanceof MillraceError)) throw error;
      problems.push(error);
    };
    let template: ParsedTemplate | undefined;
    try {
      template = parseTemplate(file.read(), file.file, inherited, report);
      if (problems.length === 0) compileTemplate(template, file.file, this.#host([]));
    } catch (error) {
      report(error);
    }
    return { template, problems };
  }

  #fresh(entry: Entry | undefined): Template | undefined {
    return !this.options.reload || entry?.inputs.every(isUnchanged) ? entry?.template : undefined;
  }

  #compile(entries: Map<string, Entry>, key: string, file: TemplateFile, inherited: Namespaces): Template {
    const source = file.read();
    const inputs: [TemplateFile, string][] = [[file, source]];
    const template = compileTemplate(parseTemplate(source, file.file, inherited), file.file, this.#host(inputs));
    entries.set(key, { template, inputs: this.options.reload ? inputs : [] });
    return template;
  }

  #host(inputs: [TemplateFile, string][]): CompilerHost {
    const declared = new Map<string, Template['declaredArguments']>();
    const host: CompilerHost = {
      instanceOf: this.options.instanceOf,
      createRendering: () =>
        new Rendering(new TemplateResolver(this, { layout: () => undefined, partial: () => undefined }), undefined),
      argumentsOf: (file) => {
        if (!declared.has(file.id)) {
          const source = file.read();
          inputs.push([file, source]);
          declared.set(file.id, declaredArgumentsOf(parseTemplate(source, file.file, this.options.namespaces), host));
        }
        return declared.get(file.id)!;
      },
    };
    return host;
  }
}

function isUnchanged([file, source]: readonly [TemplateFile, string]): boolean {
  try {
    return file.read() === source;
  } catch {
    // Compiling anew reports what is wrong with it.
    return false;
  }
}
