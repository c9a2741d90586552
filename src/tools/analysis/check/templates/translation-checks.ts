import { didYouMean } from '../../../../base/errors/index.ts';
import { packageManager } from '../../../../core/packages/index.ts';
import { translationFiles, type MessageCatalog } from '../../../../web/i18n/index.ts';
import { checkError } from '../errors.ts';
import type { Project } from '../project.ts';
import type { Verdict } from './call-results.ts';
import { textOf, type Visit } from './page-walk.ts';
import type { Page } from './pages.ts';

/** Whether the id of an `f:translate` is in its XLIFF file, in every language that has that file. */
export function judgeTranslation(project: Project, { call, place }: Visit, page: Page): Verdict | undefined {
  const id = textOf(call, 'id');
  const source = call.arguments.has('source') ? textOf(call, 'source') : 'Main';
  const given = call.arguments.has('package') ? textOf(call, 'package') : '';
  if (!id || !source || given === undefined || project.isBroken(source.split('/').at(-1)!)) return undefined;
  const packageKey = given || page.lookup.target.packageKey;
  if (project.porting.excusesPackage(packageKey, place)) return undefined;

  const has = ([, catalog]: [string, MessageCatalog]): boolean => catalog.byId.has(id);
  const catalogs = catalogsOf(project, packageKey, source);
  const subject = `The translation id "${id}" is not in ${source}.xlf of ${packageKey}`;
  if (!catalogs.some(has)) {
    // Without an action, the file may be rendered for the request of any package.
    const others = given || page.target ? [] : packageManager(project.kernel).packages;
    if (others.some(({ key }) => catalogsOf(project, key, source).some(has))) return undefined;
    const ids = catalogs.flatMap(([, { byId }]) => [...byId.keys()]);
    const hint = catalogs.length === 0 ? 'No locale has such a file.' : didYouMean(id, ids);
    const hasFallback = call.arguments.has('value') || call.children.length > 0;
    const problem = checkError('CHECK_TRANSLATION_MISSING', `${subject}.`, { hint });
    return { severity: hasFallback ? 'warning' : 'error', problem };
  }

  const languageOf = ([locale]: [string, MessageCatalog]): string => locale.split('_')[0]!;
  const translated = new Set(catalogs.filter(has).map(languageOf));
  const lacking = new Set(catalogs.map(languageOf).filter((language) => !translated.has(language)));
  if (lacking.size === 0) return undefined;
  const problem = checkError('CHECK_TRANSLATION_MISSING', `${subject} for ${[...lacking].join(', ')}.`);
  return { severity: 'warning', problem };
}

function catalogsOf({ kernel }: Project, packageKey: string, source: string): [locale: string, MessageCatalog][] {
  const files = translationFiles(kernel);
  return files.locales.flatMap((locale) => {
    const catalog = kernel.attempt(() => files.catalog(locale, packageKey, source));
    return catalog ? [[locale, catalog]] : [];
  });
}
