import type { SourceLocation } from '../../../base/errors/index.ts';
import type { Cell, CommandLine } from '../../../core/console/index.ts';
import type { ActionPrivilege } from '../../../web/mvc/index.ts';
import type { ExplainedAction, ExplainedAdvice, RequestExplanation } from './request-explanation.ts';
import type { ExplainedFile, ExplainedView } from './view-explanation.ts';

const CONDITIONAL = ' (if its condition holds)';

export class ExplanationPrinter {
  constructor(private readonly cli: CommandLine) {}

  print({ request, routing, obstacle, action, privileges = [], advice = [], view }: RequestExplanation): void {
    this.cli.output.line(`${request.method} ${request.path}`);
    this.#routes(routing);
    if (obstacle) {
      this.#section(`Answers ${obstacle.status}`, [[obstacle.reason], ...(obstacle.hint ? [[obstacle.hint]] : [])]);
    }
    if (!action || !view) return;
    this.#action(action);
    this.#privileges(privileges);
    this.#advice(advice);
    this.#view(view);
  }

  #routes({ passedOver, route, result = {} }: RequestExplanation['routing']): void {
    const rows = [...passedOver, ...(route ? [{ route, reason: this.cli.output.style('green', 'matches') }] : [])].map(
      (each) => [each.route.number, `/${each.route.uriPattern}`, each.reason, this.#place(each.route.origin)],
    );
    this.#section('Routes', rows, 'There are no routes.');
    if (!route) return this.cli.output.line(`  ${this.cli.output.style('red', 'No route matches.')}`);
    this.#section(
      'Route values',
      Object.entries(result).map(([name, value]) => [name, textOf(value)]),
    );
  }

  #action(action: ExplainedAction): void {
    this.#section('Action', [[`${action.className}->${action.methodName}()`, this.#place(action)]]);
    const rows = action.parameters.map(({ name, optional, sent }) => [
      name,
      sent === undefined ? `not in the URL${optional ? ', and optional' : ''}` : textOf(sent),
    ]);
    this.cli.output.table([['@format', action.format], ...rows], undefined, '    ');
  }

  #privileges(privileges: readonly ActionPrivilege[]): void {
    const rows = privileges.map((privilege) => [
      privilege.privilegeTarget +
        (Object.keys(privilege.parameters).length > 0 ? ` ${textOf(privilege.parameters)}` : '') +
        (privilege.isConditional ? CONDITIONAL : ''),
      [
        `granted to ${privilege.grantedTo.join(', ') || 'no role'}`,
        ...(privilege.deniedTo.length > 0 ? [`denied to ${privilege.deniedTo.join(', ')}`] : []),
      ].join('\n'),
      this.#place(privilege),
    ]);
    this.#section('Privileges', rows, 'None. Everybody may call the action.');
  }

  #advice(advice: readonly ExplainedAdvice[]): void {
    const rows = advice.map((each) => [
      each.kind,
      each.name + (each.isConditional ? CONDITIONAL : ''),
      this.#place(each),
    ]);
    this.#section('Advice', rows, 'None.');
  }

  #view({ entries, className, files, problems }: ExplainedView): void {
    const { output } = this.cli;
    const rows = entries.map((entry) => [
      entry.status === 'chosen' ? output.style('green', entry.status) : entry.status,
      entry.weight === null ? '' : `weight ${entry.weight}`,
      entry.requestFilter ?? '(no filter)',
      this.#place(entry),
    ]);
    this.#section('Views.yaml', rows, 'No entries.');
    this.#section('View', [[className]]);
    for (const file of files) this.#file(file);
    for (const problem of problems) output.line(`  ${output.style('red', problem.reason)}  ${this.#place(problem)}`);
  }

  #file({ kind, name, file, passedOver, overrides, renderedAt }: ExplainedFile): void {
    const { output } = this.cli;
    const from = renderedAt ? `  ${output.style('dim', `from ${this.cli.placeOf(renderedAt)}`)}` : '';
    output.line(`  ${kind} ${name ?? 'whose name is a variable'}${from}`);
    if (name === null) return;
    const note = kind === 'template' ? 'the action must return its response, or redirect' : '';
    const rows = [
      ...passedOver.map((path) => ['passed over', path]),
      file === null
        ? [output.style('yellow', 'missing'), note]
        : [output.style('green', 'chosen'), this.cli.placeOf({ file })],
      ...overrides.map((hidden) => ['overridden', this.cli.placeOf({ file: hidden })]),
    ];
    output.table(rows, undefined, '    ');
  }

  #section(title: string, rows: readonly (readonly Cell[])[], otherwise = 'None.'): void {
    const { output } = this.cli;
    output.line(`\n${output.style('bold', title)}`);
    output.table(rows.length > 0 ? rows : [[otherwise]], undefined, '  ');
  }

  #place({ file, line }: SourceLocation): string {
    return this.cli.output.style('dim', this.cli.placeOf({ file, line }));
  }
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
