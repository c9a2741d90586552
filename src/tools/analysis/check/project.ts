import { severityOf, type Problem, type SourceLocation } from '../../../base/errors/index.ts';
import type { CheckingKernel } from '../../../core/kernel/index.ts';
import { asProblem, Findings, lineOf, type Severity } from './findings.ts';
import { isAboutAbsentTarget } from './porting/absent-targets.ts';
import type { Porting } from './porting/porting.ts';
import { roughTextOf } from './project-files.ts';
import { basename, parse } from 'node:path';

/** After these, nothing of the file is known. */
const UNREADABLE = /^(?:CONFIGURATION_(?:SYNTAX|TOO_COMPLEX|FILE_\w+)|FILE_\w+|I18N_XLIFF_INVALID)$/;
/** An `Objects.yaml` could mend these. */
const UNRESOLVED = /^OBJECT_(?!CONFIGURATION$)/;

/** The application under check. It keeps what follows from an absent class or a broken file out of the findings. */
export class Project {
  readonly findings = new Findings();
  /** The problems that were passed over, because they are about something that is not ported yet. */
  readonly unported: Problem[] = [];
  /** The texts of the YAML and XLIFF files that could not be read. */
  readonly #brokenFiles = new Map<string, string>();
  readonly #unknownValues = new Set<string>();

  constructor(
    readonly kernel: CheckingKernel,
    readonly porting: Porting,
  ) {}

  /** Reports a problem, unless it is about something that is not ported yet or that a broken file may define. */
  judge(problem: Problem, severity: Severity = severityOf(problem) === 'warning' ? 'warning' : 'error'): void {
    const { code, file } = problem;
    if (UNREADABLE.test(code) && file !== undefined) this.#brokenFiles.set(file, roughTextOf(file));
    else if (this.#unknownValues.has(lineOf(problem))) return;
    else if (isAboutAbsentTarget(this.porting, problem)) return void this.unported.push(problem);
    else if (this.#followsFromBrokenFile(problem)) return;
    this.findings.add(severity, problem);
  }

  /** Nothing is said about the value at this place from now on. */
  markAsUnknown(place: SourceLocation): void {
    this.#unknownValues.add(lineOf(place));
  }

  /** Judges what the kernel's attempts have thrown, the broken files first. */
  judgeFailures(): void {
    const problems = this.kernel.failures.splice(0).map(asProblem);
    for (const problem of problems) if (UNREADABLE.test(problem.code)) this.judge(problem);
    for (const problem of problems) {
      // A value of the wrong type, which its schema has reported, may break its reader in any way.
      const isReported = problem.code === 'CHECK_FAILED' && problem.file === undefined && this.findings.hasErrors;
      if (!isReported && !this.findings.hasInvalidSettingAt(problem)) this.judge(problem);
    }
  }

  /** Whether a file of this name, such as `Routes` or `Main`, is broken and has this text in it. */
  isBroken(name: string, text = ''): boolean {
    return [...this.#brokenFiles].some(
      ([file, source]) => basename(file).startsWith(`${name}.`) && source.includes(text),
    );
  }

  #followsFromBrokenFile({ code, subject, file }: Problem): boolean {
    if (subject?.isMissing && this.#isInBrokenYaml(subject.name)) return true;
    if (!UNRESOLVED.test(code)) return false;
    const names = [subject?.name, file && parse(file).name];
    return names.some((name) => name && this.isBroken('Objects', lastWordOf(name)));
  }

  #isInBrokenYaml(name: string): boolean {
    const word = RegExp(`\\b${lastWordOf(name) || '$^'}\\b`);
    return [...this.#brokenFiles].some(([file, source]) => /\.ya?ml$/.test(file) && word.test(source));
  }
}

/** YAML may spread a name over several keys. */
function lastWordOf(name: string): string {
  return /\w*$/.exec(name)![0];
}
