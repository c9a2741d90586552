import { join, sep } from 'node:path';
import type { SourceLocation } from '../../../base/errors/index.ts';
import { counted, type CommandLine, type OutputStream, type Style } from '../../../core/console/index.ts';
import type { CheckReport } from './check-application.ts';
import type { Finding } from './findings.ts';
import type { ClassToWrite } from './porting/porting.ts';

/** What is to be ported comes first and the errors last, where a long report ends up on the screen. */
export function printReport({ context, findings, toPort, checked, unfinished }: CheckReport, cli: CommandLine): void {
  const { output } = cli;
  const usesOf = ([first, ...others]: readonly SourceLocation[]): string =>
    first ? `used in ${cli.placeOf(first)}${others.length > 0 ? ` and ${others.length} more` : ''}` : '';
  const rowOf = (entry: ClassToWrite): string[] => [
    entry.objectName,
    entry.file === undefined ? 'not installed' : cli.placeOf(entry),
    usesOf(entry.usedIn),
  ];
  const isUnused = ({ code }: Finding): boolean => code === 'CHECK_SETTING_UNUSED';
  const lists = {
    'Classes still to be written': toPort.classes.map(rowOf),
    'ViewHelpers still to be written': toPort.viewHelpers.map(rowOf),
    'Packages that are not installed': toPort.packages.map(({ packageKey, usedIn }) => [packageKey, usesOf(usedIn)]),
    'Warnings about settings that are misspelt, or steer what only PHP has': findings
      .filter(isUnused)
      .map((finding) => [`${cli.placeOf(finding)}:`, finding.message]),
  };
  for (const [title, rows] of Object.entries(lists).filter(([, each]) => each.length > 0)) {
    output.line(output.style('bold', `${title} (${rows.length})`));
    output.table(rows, undefined, '  ');
    output.line();
  }

  const warnings = findings.filter(({ severity }) => severity === 'warning');
  const errors = findings.filter(({ severity }) => severity === 'error');
  printFindings([...warnings.filter((each) => !isUnused(each)), ...errors], cli, output.stdout);

  if (unfinished.length > 0) output.line(`These checks could not finish: ${unfinished.join(', ')}.`);
  const amounts = [
    counted(checked.packages, 'package'),
    counted(checked.classes, 'class', 'classes'),
    counted(checked.routes, 'route'),
    counted(checked.templates, 'template'),
  ];
  const result = `${counted(errors.length, 'error')}, ${counted(warnings.length, 'warning')}`;
  output.line(
    `Checked ${amounts.join(', ')} in ${context}: ${output.style(errors.length > 0 ? 'red' : 'green', result)}.`,
  );
}

export function printFindings(findings: readonly Finding[], cli: CommandLine, stream: OutputStream): void {
  const style = (name: Style, text: string): string => cli.output.style(name, text, stream);
  const print = (text = ''): void => void stream.write(`${text}\n`);
  const shortened = (text: string): string => text.replaceAll(join(cli.workingPath, sep), '');
  for (const finding of findings) {
    const { severity, code, message, excerpt, hint } = finding;
    const label = style(severity === 'error' ? 'red' : 'yellow', severity);
    const place = finding.file === undefined ? '' : `${style('bold', cli.placeOf(finding))}: `;
    print(`${place}${label} ${style('dim', code)}: ${shortened(message)}`);
    if (excerpt) print(excerpt);
    if (hint) print(`  Hint: ${shortened(hint).replaceAll('\n', '\n        ')}`);
    print();
  }
}
