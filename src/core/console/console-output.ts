import { sprintf } from '../../php/index.ts';
import { cliError } from './errors.ts';
import type { OutputStream } from './output-stream.ts';
import type { Output, Style } from './output.ts';
import type { Progress } from './progress.ts';
import type { Questions } from './questions.ts';

const TAGS: Readonly<Record<string, Style>> = {
  b: 'bold',
  i: 'italic',
  em: 'italic',
  u: 'underline',
  strike: 'strikethrough',
  error: 'red',
  success: 'green',
  info: 'green',
  comment: 'yellow',
  question: 'cyan',
};
const TAGGED = new RegExp(`<(${Object.keys(TAGS).join('|')})>(.*?)</(?:\\1)?>`, 'gs');

/** What a command of the application prints and asks. */
export class ConsoleOutput {
  readonly #output: Output;
  readonly #questions: Questions;
  #progress: Progress | undefined;

  /** @internal */
  constructor(output: Output, questions: Questions) {
    this.#output = output;
    this.#questions = questions;
  }

  /** Prints without a line break. Tags such as `<b>` style the text, and the values fill its `%s` and `%d` as they are. */
  output(text: string, values: readonly unknown[] = []): void {
    this.#progress?.clear();
    this.#output.write(this.#format(text, values));
  }

  outputLine(text = '', values: readonly unknown[] = []): void {
    this.output(`${text}\n`, values);
  }

  /** Like `outputLine`, wrapped to the terminal's width. */
  outputFormatted(text = '', values: readonly unknown[] = [], leftPadding = 0): void {
    this.#progress?.clear();
    this.#output.paragraph(this.#format(text, values), ' '.repeat(leftPadding));
  }

  /** Like `outputLine`, to standard error. */
  outputErrorLine(text = '', values: readonly unknown[] = []): void {
    this.#progress?.clear();
    this.#output.errorLine(this.#format(text, values, this.#output.stderr));
  }

  outputTable(rows: readonly (readonly unknown[])[], headers?: readonly string[]): void {
    this.#progress?.clear();
    const textOf = (cell: unknown): string => (cell instanceof Date ? cell.toISOString() : String(cell ?? ''));
    this.#output.table(
      rows.map((row) => row.map(textOf)),
      headers,
    );
  }

  outputJson(value: unknown): void {
    this.#output.json(value);
  }

  /** An empty answer gives the default, and so does the end of the input. */
  ask(question: string, defaultAnswer?: string): Promise<string> {
    return this.#questions.ask(this.#prompt(question), defaultAnswer);
  }

  /** The terminal does not show what is typed. */
  askHiddenResponse(question: string): Promise<string> {
    return this.#questions.askHidden(this.#prompt(question));
  }

  async askConfirmation(question: string, defaultAnswer = true): Promise<boolean> {
    const answer = await this.ask(`${question.trimEnd()} ${defaultAnswer ? '[Y/n]' : '[y/N]'}`, '');
    return answer.trim() === '' ? defaultAnswer : /^y/i.test(answer.trim());
  }

  /** The answer is a choice or its number. A terminal asks again after any other. */
  async select<Choice extends string>(
    question: string,
    choices: readonly Choice[],
    defaultChoice?: Choice,
  ): Promise<Choice> {
    const list = choices.map((choice, index) => `  [${index + 1}] ${choice}\n`).join('');
    for (;;) {
      const answer = (await this.#questions.ask(`${this.#prompt(question)}\n${list}>`, defaultChoice)).trim();
      const chosen = choices.find((choice) => choice === answer) ?? choices[Number(answer) - 1];
      if (chosen !== undefined) return chosen;
      if (!this.#questions.isInteractive) {
        throw cliError('COMMAND_ARGUMENT_INVALID', `"${answer}" is not one of ${choices.join(', ')}.`);
      }
    }
  }

  /** Shows a bar on a terminal, or without a total a counter. */
  progressStart(total?: number): void {
    this.#progress = this.#output.progress('', total);
  }

  progressAdvance(steps = 1): void {
    this.#progress?.advance(steps);
  }

  progressSet(done: number): void {
    this.#progress?.set(done);
  }

  progressFinish(): void {
    this.#progress?.finish();
    this.#progress = undefined;
  }

  #prompt(question: string): string {
    this.#progress?.clear();
    return this.#styled(question, this.#output.stderr);
  }

  #format(text: string, values: readonly unknown[], stream = this.#output.stdout): string {
    const styled = this.#styled(text, stream);
    return values.length > 0 ? sprintf(styled, values) : styled;
  }

  #styled(text: string, stream: OutputStream): string {
    return text.replace(TAGGED, (_, tag: string, inner: string) =>
      this.#output.style(TAGS[tag]!, this.#styled(inner, stream), stream),
    );
  }
}
