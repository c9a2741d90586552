import { fluidError } from '../errors.ts';
import { defineViewHelper, type ViewHelperInstance } from '../view-helper.ts';

export type ConstantResolver = (name: string) => unknown;

const PHP_CONSTANTS = new Map<string, unknown>(
  Object.entries({
    PHP_EOL: '\n',
    PHP_INT_MAX: 2n ** 63n - 1n,
    PHP_INT_MIN: -(2n ** 63n),
    PHP_INT_SIZE: 8,
    PHP_FLOAT_EPSILON: Number.EPSILON,
    PHP_FLOAT_MAX: Number.MAX_VALUE,
    DIRECTORY_SEPARATOR: '/',
    M_E: Math.E,
    M_PI: Math.PI,
    M_SQRT2: Math.SQRT2,
    DATE_ATOM: 'Y-m-d\\TH:i:sP',
    DATE_COOKIE: 'l, d-M-Y H:i:s T',
    DATE_ISO8601: 'Y-m-d\\TH:i:sO',
    DATE_RFC2822: 'D, d M Y H:i:s O',
    DATE_RFC3339: 'Y-m-d\\TH:i:sP',
    DATE_RSS: 'D, d M Y H:i:s O',
    DATE_W3C: 'Y-m-d\\TH:i:sP',
  }),
);

export function constantViewHelper(resolve: ConstantResolver | undefined): ViewHelperInstance {
  return defineViewHelper({
    description: "A constant that the engine was given, or a common one of PHP's such as `PHP_EOL` or `DATE_ATOM`.",
    contentArgument: 'name',
    arguments: { name: { type: 'string', required: true, description: 'The name.' } },
    render(args) {
      const name = args.name.replace(/^\\/, '');
      const value = resolve?.(name) ?? PHP_CONSTANTS.get(name.replace(/^DateTime(?:Interface|Immutable)?::/, 'DATE_'));
      if (value === undefined) throw fluidError('FLUID_INVALID_ARGUMENT', `There is no constant "${name}".`);
      return value;
    },
  });
}
