import { bootKernel } from '../../src/application/boot.ts';
import type { Kernel } from '../../src/core/kernel/kernel.ts';
import { objectValidator } from '../../src/web/validation/services.ts';
import type { Dictionary } from '../../src/base/values/plain-data.ts';
import { createProject } from '../../test/support/project.ts';
import { asMap, withDates, type Case } from '../suite.ts';

interface ValidationCase extends Case {
  readonly validator: string;
  readonly options?: Dictionary | [];
  readonly value: unknown;
}

const kernelsByLocale = new Map<string, Promise<Kernel>>();

export async function run({ validator, options, value, locale = 'en' }: ValidationCase): Promise<Dictionary> {
  if (!kernelsByLocale.has(locale)) {
    const settings = { Neos: { Flow: { i18n: { defaultLocale: locale } } } };
    kernelsByLocale.set(locale, bootKernel({ rootPath: createProject(), settings }));
  }
  const kernel = await kernelsByLocale.get(locale)!;
  const result = await objectValidator(kernel).validateValue(withDates(value), validator, withDates(asMap(options)));
  const errors = Object.values(result.flattenedErrors).flat();
  return { valid: !result.hasErrors(), codes: errors.map(({ code }) => code) };
}
