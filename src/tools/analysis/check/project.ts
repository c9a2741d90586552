import { basename } from 'node:path';
import type { MillraceError, SourceLocation } from '../../../base/errors/index.ts';
import type { CheckingKernel } from './checking-kernel.ts';
import { asProblem, Findings, lineOf, type Severity } from './findings.ts';
import type { Porting } from './porting/porting.ts';
import { roughTextOf } from './project-files.ts';

/** After these, nothing of the file is known. */
const UNREADABLE = /^(?:CONFIGURATION_(?:SYNTAX|TOO_COMPLEX|FILE_\w+)|FILE_\w+|I18N_XLIFF_INVALID)$/;
/** These are mistakes whether or not the classes that they mention exist. */
const MALFORMED = /SYNTAX|^(?:OBJECT|LOG)_CONFIGURATION$|^ROUTE_PATTERN_INVALID$|^CLASS_/;
/** How messages say that something is absent, which a broken file may hold. */
const SAYS_ABSENT = /[Tt]here is no|does not exist|not known|can't get|implementations|required property|is missing/;
const CLASS_NAME = /\w+(?:\\\w+)+/g;
const PACKAGE_KEY = /(?<=")\w+(?:\.\w+)+(?=(?::[\w.]+)?", (?:which does not exist|and there is no such package))/;
const ANY_NAME = /(?<=")[^"\s]+(?=")|\w+(?:[\\.]\w+)+|(?<=%)\w+(?=%)|(?<=')\w+(?=')/g;

/** The application under check. It keeps what follows from an absent class or a broken file out of the findings. */
export class Project {
  readonly findings = new Findings();
  /** The texts of the YAML and XLIFF files that could not be read. */
  readonly #brokenFiles = new Map<string, string>();
  readonly #unknownValues = new Set<string>();

  constructor(
    readonly kernel: CheckingKernel,
    readonly porting: Porting,
  ) {}

  /** Reports a problem, unless it is about something that is not ported yet or that a broken file may define. */
  judge(problem: MillraceError, severity: Severity = 'error'): void {
    const { code, file } = problem;
    if (UNREADABLE.test(code) && file !== undefined) this.#brokenFiles.set(file, roughTextOf(file));
    else if (this.#unknownValues.has(lineOf(problem))) return;
    else if (!MALFORMED.test(code) && (this.#isUnported(problem) || this.#followsFromBrokenFile(problem))) return;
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

  #isUnported(problem: MillraceError): boolean {
    // The class that a message is about comes last in its first line; those before it only lead there.
    const [subject = ''] = problem.reason.split('\n');
    const className = subject.match(CLASS_NAME)?.at(-1);
    const packageKey = PACKAGE_KEY.exec(subject)?.[0];
    if (className !== undefined && this.porting.excusesClass(className, problem)) return true;
    return packageKey !== undefined && this.porting.excusesPackage(packageKey, problem);
  }

  #followsFromBrokenFile({ reason }: MillraceError): boolean {
    if (!SAYS_ABSENT.test(reason)) return false;
    const words = (reason.match(ANY_NAME) ?? []).map((name) => RegExp(`\\b${/\w*$/.exec(name)![0] || '$^'}\\b`));
    const sources = [...this.#brokenFiles].filter(([file]) => /\.ya?ml$/.test(file));
    return sources.some(([, source]) => words.some((word) => word.test(source)));
  }
}
