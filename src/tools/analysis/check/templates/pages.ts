import { extname, join, relative, sep } from 'node:path';
import type { TemplateFile } from '../../../../fluid/index.ts';
import { FRAMEWORK_PACKAGE_KEY, packageManager } from '../../../../core/packages/index.ts';
import { setting } from '../../../../core/configuration/index.ts';
import { objectManager } from '../../../../core/objects/index.ts';
import {
  isFluidView,
  isPlainFluidView,
  templateFiles,
  viewPlans,
  type TemplateLookup,
  type ViewTarget,
} from '../../../../web/views/index.ts';
import type { Controllers, KnownController } from '../controllers.ts';
import { filesBelow, roughTextOf } from '../project-files.ts';
import type { Project } from '../project.ts';
import type { KnownRoutes } from '../routes/route-checks.ts';

/** A template, with as much as is known of the request that it is rendered for. */
export interface Page {
  readonly file: TemplateFile;
  readonly lookup: TemplateLookup;
  /** Undefined for a file that no action leads to, such as the template of a mail. */
  readonly target: ViewTarget | undefined;
  /** Whether nothing but `lookup` decides where its layouts and partials are. */
  readonly hasKnownRoots: boolean;
  /** Whether a route leads to its controller. If none does, it may be rendered in a sub-request. */
  readonly isRouted: boolean;
}

const CHANGES_PATHS = /templatePaths|RootPath|PathAndFilename|defaultViewObjectName/i;
const TEMPLATE_FOLDER = /^(?:Templates|Layouts|Partials|Components)\//;
const FLUID_SYNTAX = /<f:\w|\bf:[\w.]+\(|\{namespace |typo3\.org\/ns\//;
const TEXT_FORMATS = ['html', 'htm', 'txt', 'xml', 'json', 'csv', 'rss', 'atom', 'ics'];

/** The template of each action, in each format that it has one for. */
export function actionPages(project: Project, controllers: Controllers, routes: KnownRoutes): Page[] {
  const { kernel } = project;
  const routed = routes.written.map(({ defaults }) => defaults['@format']).filter((each) => typeof each === 'string');
  const formats = new Set(['html', ...Object.keys(setting<object>(kernel, 'Neos.Flow.mvc.formats') ?? {}), ...routed]);
  const { entries } = viewPlans(kernel).configuration;
  const hasSubRequestViews = entries.some(({ requestFilter }) => /(?:main|parent)Request/.test(requestFilter ?? ''));
  const hasWholeViews =
    !project.isBroken('Views') && !project.findings.all.some(({ code }) => code.startsWith('VIEW_'));
  return controllers.all.flatMap((controller) => {
    const isRouted = routes.leadTo(controller);
    const changesPaths = controller.files.some((file) => CHANGES_PATHS.test(roughTextOf(file)));
    const hasKnownRoots = hasWholeViews && !changesPaths && (isRouted || !hasSubRequestViews);
    return controller.actionNames.flatMap((actionName) => {
      const found = [...formats].flatMap((format) => pageOf(project, controller, actionName, format) ?? []);
      return withOneFormatForEachFile(found).map((page) => ({
        ...page,
        isRouted,
        hasKnownRoots: hasKnownRoots && page.hasKnownRoots,
      }));
    });
  });
}

function pageOf(
  { kernel }: Project,
  controller: KnownController,
  actionName: string,
  format: string,
): Page | undefined {
  const { packageKey, subpackageKey, controllerName } = controller;
  const target = { packageKey, subpackageKey, controllerName, actionName, format };
  const plan = viewPlans(kernel).planFor(target);
  if (!isFluidView(plan.viewObjectName, objectManager(kernel))) return undefined;
  const isPlain = isPlainFluidView(plan.viewObjectName);
  try {
    const { lookup } = plan;
    const file = lookup.options.templateSource === undefined ? lookup.find('template', actionName) : undefined;
    return file && { file, lookup, target, hasKnownRoots: isPlain, isRouted: true };
  } catch {
    // The options are another view's, or the check of Views.yaml has reported them.
    return undefined;
  }
}

/** A fixed path gives one file for every format. It is meant for that of its extension, or else for the first. */
function withOneFormatForEachFile(pages: readonly Page[]): Page[] {
  const isOwnFormat = ({ file, target }: Page): boolean => extname(file.file!) === `.${target!.format}`;
  return pages.filter((page) => {
    const sharing = pages.filter(({ file }) => file.id === page.file.id);
    return page === (sharing.find(isOwnFormat) ?? sharing[0]);
  });
}

/** Every Fluid file of the packages, as a page of which only the package is known. Templates come first. */
export function filePages({ kernel }: Project): Page[] {
  const packages = packageManager(kernel).packages.filter(({ key }) => key !== FRAMEWORK_PACKAGE_KEY);
  const pages = packages.flatMap(({ key: packageKey, resourcesPath }) => {
    const folder = join(resourcesPath, 'Private');
    const paths = filesBelow(folder).filter((path) => isFluidFile(relative(folder, path).replaceAll(sep, '/'), path));
    return paths.map((path) => {
      const address = { packageKey, controllerName: '', actionName: '', format: extname(path).slice(1) };
      const lookup = viewPlans(kernel).defaultLookupFor(address);
      const file = templateFiles(kernel).firstOf([path])!;
      return { file, lookup, target: undefined, hasKnownRoots: false, isRouted: false };
    });
  });
  const rankOf = ({ file }: Page): number => Number(isInFolder(file, 'Layouts') || isInFolder(file, 'Partials'));
  return pages.sort((a, b) => rankOf(a) - rankOf(b));
}

/** Whether this is the innermost of the folders that tell what kind of file it is. */
export function isInFolder({ file = '' }: TemplateFile, name: 'Templates' | 'Layouts' | 'Partials'): boolean {
  return file.split(sep).findLast((part) => /^(?:Templates|Layouts|Partials|Private)$/.test(part)) === name;
}

function isFluidFile(name: string, path: string): boolean {
  const isText = TEXT_FORMATS.includes(extname(name).slice(1));
  if (!TEMPLATE_FOLDER.test(name)) return isText && FLUID_SYNTAX.test(roughTextOf(path));
  return isText || (!/\.(?:md|rst|php|tmpl|fusion|bak|orig)$|~$/.test(name) && FLUID_SYNTAX.test(roughTextOf(path)));
}
