import { join, sep } from 'node:path';
import { didYouMean } from '../../../../base/errors/index.ts';
import { fluidError, type ParsedTemplate, type TemplateFile } from '../../../../fluid/index.ts';
import { packageManager } from '../../../../core/packages/index.ts';
import { flowViewHelpers, fluidEngine } from '../../../../web/views/index.ts';
import type { Controllers } from '../controllers.ts';
import { asProblem } from '../findings.ts';
import { judgePrivilegeTarget, judgeRole } from '../policy-checks.ts';
import { filesBelow } from '../project-files.ts';
import type { Project } from '../project.ts';
import type { KnownRoutes } from '../routes/route-checks.ts';
import { CallResults, type Verdict } from './call-results.ts';
import { isAbsentViewHelper } from './custom-view-helpers.ts';
import { LinkCheck } from './link-checks.ts';
import { Inspections, mayBeOn, PageWalk, type Visit } from './page-walk.ts';
import { actionPages, filePages, isInFolder, type Page } from './pages.ts';
import { judgeTranslation } from './translation-checks.ts';

type Judge = (visit: Visit, page: Page) => Verdict | undefined;

/** Compiles every Fluid file, and follows the pages of all actions. Gives the number of files. */
export function checkTemplates(project: Project, controllers: Controllers, routes: KnownRoutes): number {
  const links = new LinkCheck(controllers, routes);
  const judgeLink: Judge = (visit, page) => links.judge(visit, page);
  const check = new TemplateCheck(project, {
    form: (visit, page) => links.judgeForm(visit, page),
    'link.action': judgeLink,
    'uri.action': judgeLink,
    'security.ifAccess': (visit) => judgePrivilegeTarget(project, visit),
    'security.ifHasRole': (visit, page) => judgeRole(project, visit, page),
    translate: (visit, page) => judgeTranslation(project, visit, page),
  });
  return check.run(actionPages(project, controllers, routes));
}

class TemplateCheck {
  readonly #inspections: Inspections;
  readonly #files: readonly Page[];
  /** The paths of all private files, in lower case and without extensions. */
  readonly #stems: readonly string[];
  /** By the ViewHelper itself, which a template may have under any prefix or replace by its own. */
  readonly #judges: ReadonlyMap<unknown, Judge>;
  readonly #callResults = new CallResults();
  readonly #seen = new Set<string>();
  /** One template for each set of namespaces that any has. */
  readonly #callers = new Map<string, ParsedTemplate>();

  constructor(
    private readonly project: Project,
    judges: Readonly<Record<string, Judge>>,
  ) {
    const viewHelpers = flowViewHelpers(project.kernel);
    this.#inspections = new Inspections(fluidEngine(project.kernel));
    this.#files = filePages(project);
    this.#stems = packageManager(project.kernel)
      .packages.flatMap(({ resourcesPath }) => filesBelow(join(resourcesPath, 'Private')))
      .map((path) =>
        path
          .replaceAll(sep, '/')
          .replace(/\.\w+$/, '')
          .toLowerCase(),
      );
    this.#judges = new Map(Object.entries(judges).map(([name, judge]) => [viewHelpers[name], judge]));
  }

  run(pages: readonly Page[]): number {
    const { kernel, findings } = this.project;
    for (const page of pages) kernel.attempt(() => this.#walk(page));
    for (const page of this.#files) {
      kernel.attempt(() =>
        this.#walk(page, isInFolder(page.file, 'Templates') ? undefined : this.#bestCallerOf(page.file)),
      );
    }
    this.#callResults.reportTo(findings);
    return this.#seen.size;
  }

  #walk(page: Page, caller?: ParsedTemplate): void {
    const { project } = this;
    const mayBeLayout =
      page.target === undefined && !isInFolder(page.file, 'Templates') && !isInFolder(page.file, 'Partials');
    const walk = new PageWalk(this.#inspections, {
      file: (file, template, problems) => {
        // Its problems under the namespaces of a real caller are known already.
        if (page.target === undefined && this.#seen.has(file.id)) return;
        this.#seen.add(file.id);
        if (template) this.#callers.set(template.namespaces.key, template);
        const real = problems.filter((problem) => !isAbsentViewHelper(project, problem, template));
        for (const problem of real) project.findings.add('error', problem);
      },
      call: (visit) => {
        const { target } = visit.call;
        const judge = 'implementation' in target ? this.#judges.get(target.implementation) : undefined;
        if (judge) this.#callResults.add('call', page, visit, judge(visit, page));
      },
      find: (kind, name, visit) => this.#find(kind, name, visit, page),
      section: (name, available, visit) => {
        const hint = didYouMean(name, available) ?? 'Add optional="true" if it may be absent.';
        const problem = fluidError('FLUID_NOT_FOUND', `There is no section "${name}".`, { hint });
        const isPagesOwn = mayBeLayout && !visit.call.arguments.has('partial');
        const isFine = available.includes(name) || isPagesOwn || mayBeOn(visit.call, 'optional');
        this.#callResults.add('section', page, visit, isFine ? undefined : { severity: 'error', problem });
      },
    });
    walk.page(page.file, caller);
  }

  #find(kind: 'layout' | 'partial', name: string, visit: Visit, page: Page): TemplateFile | undefined {
    try {
      const file = page.lookup.require(kind, name);
      this.#callResults.add(kind, page, visit, undefined);
      return file;
    } catch (error) {
      const problem = asProblem(error);
      const mayExist = problem.code === 'VIEW_TEMPLATE_MISSING' && this.#mayBeElsewhere(kind, name, visit, page);
      const isFine = mayExist || mayBeOn(visit.call, 'optional');
      this.#callResults.add(kind, page, visit, isFine ? undefined : { severity: 'error', problem });
      return undefined;
    }
  }

  #mayBeElsewhere(kind: 'layout' | 'partial', name: string, { place }: Visit, page: Page): boolean {
    const packageKeys = page.lookup
      .candidates(kind, name)
      .flatMap((path) => /^resource:\/\/([^/]+)/.exec(path)?.[1] ?? []);
    if (packageKeys.some((key) => this.project.porting.excusesPackage(key, place))) return true;
    const ending = `/${name.replace(/^.*:|\.\w+$/g, '')}`.toLowerCase();
    return !page.hasKnownRoots && this.#stems.some((stem) => stem.endsWith(ending));
  }

  /** Any template may render a partial by a variable name, so it is judged under the namespaces that suit it best. */
  #bestCallerOf(file: TemplateFile): ParsedTemplate | undefined {
    const countUnder = (caller?: ParsedTemplate): number => this.#inspections.of(file, caller).problems.length;
    if (this.#seen.has(file.id) || countUnder() === 0) return undefined;
    const isDeclaredUnder = (caller: ParsedTemplate): boolean =>
      this.#inspections.of(file, caller).problems.every(({ code }) => code !== 'FLUID_UNKNOWN_NAMESPACE');
    const callers = [...this.#callers.values()].sort((a, b) => countUnder(a) - countUnder(b));
    return callers.find(isDeclaredUnder) ?? callers[0];
  }
}
