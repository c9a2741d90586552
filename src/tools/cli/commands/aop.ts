import type { SourceLocation } from '../../../base/errors/index.ts';
import { aspects, pointcutCompiler, weaver, type Pointcut } from '../../../core/aop/index.ts';
import {
  defineCommand,
  describeFailure,
  EXIT_FAILURE,
  EXIT_SUCCESS,
  JSON_OPTION,
} from '../../../core/console/index.ts';

interface Listing extends SourceLocation {
  readonly kind: string;
  readonly name: string;
  readonly expression: string;
  /** An introduction matches classes, not methods. */
  readonly matches: readonly { className: string; methodName?: string; isConditional: boolean }[];
}

export const aopShow = defineCommand({
  description:
    "Lists each advice, introduction and matcher of the policy with what it matches. Only the application's exported classes can be matched.",
  parameters: {
    pointcut: { type: 'string', description: 'An expression to try instead', positional: true },
    json: JSON_OPTION,
  },
  async run({ pointcut, json }, cli) {
    const { output } = cli;
    const kernel = await cli.prepare();
    const listings =
      pointcut === undefined
        ? [
            ...weaver(kernel)
              .list()
              .map((each) => listingOf(each.kind, each.name, each.pointcut)),
            ...aspects(kernel).introductions.map((each) => introductionOf(each.name, each.pointcut)),
          ]
        : [listingOf('pointcut', '', pointcutCompiler(kernel).compile(pointcut))];
    if (json) output.json(listings);
    else if (listings.length === 0) output.line('The application has no aspects, and its policy protects no method.');
    else {
      listings.forEach((listing, index) => {
        const title = output.style('bold', `${listing.kind} ${listing.name}`.trim());
        output.line(`${index > 0 ? '\n' : ''}${title}  ${output.style('dim', cli.placeOf(listing))}`.trimEnd());
        output.line(`  ${output.style('cyan', listing.expression)}`);
        for (const { className, methodName, isConditional } of listing.matches) {
          const note = isConditional ? output.style('dim', ' (if its condition holds)') : '';
          output.line(`    ${className}${methodName ? `->${methodName}()` : ''}${note}`);
        }
        if (listing.matches.length === 0) output.line(`    ${output.style('yellow', 'matches nothing')}`);
      });
    }
    const { problems } = aspects(kernel);
    for (const problem of problems) output.errorLine(`\n${describeFailure(problem, cli)}`);
    return problems.length === 0 ? EXIT_SUCCESS : EXIT_FAILURE;
  },
});

function listingOf(kind: string, name: string, pointcut: Pointcut): Listing {
  const matches = pointcut.methods.map((method) => ({
    className: method.className,
    methodName: method.facts.name,
    isConditional: pointcut.covers(method) !== true,
  }));
  return { kind, name, expression: pointcut.expression, ...pointcut.location, matches };
}

function introductionOf(name: string, { expression, location, classNames }: Pointcut): Listing {
  const matches = classNames.map((className) => ({ className, isConditional: false }));
  return { kind: 'introduction', name, expression, ...location, matches };
}
