import { contained, type Problem } from '../../base/errors/index.ts';
import { orderedEntries, type Dictionary } from '../../base/values/index.ts';
import { normalizeLocale } from '../../base/text/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { FRAMEWORK_PACKAGE_KEY, packageManager, pathResolver } from '../../core/packages/index.ts';
import { findPart, partClasses, setting, settingOrigin } from '../../core/configuration/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { resourcePaths } from '../../data/resources/index.ts';
import { i18nError } from './errors.ts';
import { LocaleMiddleware, type LocaleDetection } from './locale-middleware.ts';
import { LocaleService } from './locale-service.ts';
import { PLACEHOLDER_FORMATTER } from './message-placeholders.ts';
import { applyTimeZone } from './time-zone.ts';
import { TranslationFiles } from './translation-files.ts';
import { Translator } from './translator.ts';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const SETTINGS = 'Neos.Flow.i18n';

export const translationFiles = service((kernel) => {
  const roots = packageManager(kernel).packages.map(({ key, resourcesPath }) => ({
    path: join(resourcesPath, 'Private', 'Translations'),
    packageKey: key,
  }));
  const globalPath = setting<string | null>(kernel, `${SETTINGS}.globalTranslationPath`);
  if (globalPath) roots.push({ path: pathResolver(kernel)(globalPath), packageKey: FRAMEWORK_PACKAGE_KEY });
  return new TranslationFiles(roots);
});

/** The framework's own files are sound, and would take long to read. */
export function translationProblems(kernel: Kernel): Problem[] {
  return translationFiles(kernel).check(packageManager(kernel).get(FRAMEWORK_PACKAGE_KEY).path).map(contained);
}

export const localeService = service((kernel) => {
  const defaultLocale = localeSetting(kernel, 'defaultLocale');
  const listed = localeListSetting(kernel, 'availableLocales');
  return new LocaleService({
    defaultLocale,
    fallbackOrder: localeListSetting(kernel, 'fallbackRule.order'),
    isStrict: setting(kernel, `${SETTINGS}.fallbackRule.strict`) === true,
    fileExists: (path) => existsSync(resourcePaths(kernel).resolve(path)),
    // That the framework speaks a language does not mean that the application does.
    availableLocales: () =>
      listed.length > 0 ? listed : [defaultLocale, ...translationFiles(kernel).localesBeyond(FRAMEWORK_PACKAGE_KEY)],
  });
});

export const translator = service(
  (kernel) =>
    new Translator(translationFiles(kernel), localeService(kernel), (name, label) => {
      const found = findPart(partClasses(kernel), PLACEHOLDER_FORMATTER, { name, label, origin: undefined });
      return found.verify(objectManager(kernel).get(found.objectName));
    }),
);

function localeSetting(kernel: Kernel, name: string): string {
  const path = `${SETTINGS}.${name}`;
  const value = setting(kernel, path);
  const locale = typeof value === 'string' ? normalizeLocale(value) : undefined;
  if (locale !== undefined) return locale;
  const problem = i18nError('I18N_SETTING_INVALID', `${path} is ${JSON.stringify(value)}, which is not a locale.`, {
    ...settingOrigin(kernel, path),
    subject: { kind: 'setting', name: path },
    hint: 'Write it like "de" or "de_CH".',
  });
  kernel.refuse(problem);
  return 'en';
}

function localeListSetting(kernel: Kernel, name: string): string[] {
  const list = setting<Dictionary | string | null>(kernel, `${SETTINGS}.${name}`) ?? {};
  if (typeof list !== 'object') return [localeSetting(kernel, name)];
  return orderedEntries(list).flatMap(([key, value]) =>
    value === null ? [] : localeSetting(kernel, `${name}.${key}`),
  );
}

export function localeMiddleware(kernel: Kernel): LocaleMiddleware {
  return new LocaleMiddleware(localeService(kernel), setting<LocaleDetection>(kernel, `${SETTINGS}.detection`) ?? {});
}

export function prepareI18n(kernel: Kernel): void {
  localeService(kernel);
  applyTimeZone(kernel);
}
