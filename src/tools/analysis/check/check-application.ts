import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CheckingKernel, type ApplicationOptions, type Kernel, type Module } from '../../../core/kernel/index.ts';
import { packageManager } from '../../../core/packages/index.ts';
import { contextHierarchy } from '../../../core/configuration/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import { modules, prepareKernel } from '../../../application/index.ts';
import { loadUsableClasses } from './class-loading.ts';
import { checkConfiguration, checkViewKeys } from './configuration-checks.ts';
import { Controllers } from './controllers.ts';
import { checkDeployment } from './deployment/deployment-checks.ts';
import type { Finding } from './findings.ts';
import { checkFlowMatchers } from './policy-checks.ts';
import { asApplication } from './porting/loose-packages.ts';
import { Porting, type PortingList } from './porting/porting.ts';
import { Project } from './project.ts';
import { checkRoutes, KnownRoutes } from './routes/route-checks.ts';
import { checkSettingTargets } from './setting-checks.ts';
import { checkTemplates } from './templates/template-checks.ts';

export interface CheckReport {
  readonly context: string;
  readonly findings: readonly Finding[];
  readonly toPort: PortingList;
  readonly checked: Readonly<Record<'packages' | 'classes' | 'routes' | 'templates', number>>;
  /** The checks that another error kept from finishing. */
  readonly unfinished: readonly string[];
}

/** Reads an application without starting it. It connects to nothing, and writes only to a folder that it removes. */
export async function checkApplication(
  options: ApplicationOptions & { rootPath: string },
  { deployment = false } = {},
): Promise<CheckReport> {
  const scratchPath = realpathSync(mkdtempSync(join(tmpdir(), 'millrace-check-')));
  const kernels: Kernel[] = [];
  try {
    mkdirSync(join(scratchPath, 'Blank'));
    const blank = await prepareKernel({ rootPath: join(scratchPath, 'Blank'), context: 'Development', env: {} });
    const application = asApplication(options, join(scratchPath, 'Application'));
    const kernel = new CheckingKernel(application, withViewHelpersOf(blank), join(scratchPath, 'Temporary'));
    kernels.push(blank, kernel);
    contextHierarchy(kernel.context);
    return await runChecks(kernel, deployment);
  } finally {
    for (const kernel of kernels) await kernel.shutdown();
    rmSync(scratchPath, { recursive: true, force: true });
  }
}

/** Nothing is rendered, so the ViewHelpers of a blank application will do, and no wrong setting can take them away. */
function withViewHelpersOf(blank: Kernel): Module[] {
  return modules.map((module) => ({ ...module, viewHelpers: () => module.viewHelpers?.(blank) ?? {} }));
}

async function runChecks(kernel: CheckingKernel, deployment: boolean): Promise<CheckReport> {
  const packages = packageManager(kernel);
  const project = new Project(kernel, new Porting(await loadUsableClasses(kernel), packages, kernel.rootPath));
  const unfinished: string[] = [];
  const run = <T>(name: string, check: (project: Project) => T): T | undefined => {
    const outcome = kernel.attempt(() => [check(project)]);
    if (outcome === undefined) unfinished.push(name);
    project.judgeFailures();
    return outcome?.[0];
  };

  run('configuration', checkConfiguration);
  await kernel.collectProblems();
  project.judgeFailures();
  run('pointcuts', checkFlowMatchers);
  run('views', checkViewKeys);
  const controllers = run('controllers', () => new Controllers(project));
  const routes = run('links', () => new KnownRoutes(project));
  let templates: number | undefined;
  if (controllers && routes) {
    run('settings', () => checkSettingTargets(project, controllers));
    run('routes', () => checkRoutes(project, routes, controllers));
    templates = run('templates', () => checkTemplates(project, controllers, routes));
  } else unfinished.push('settings', 'routes', 'templates');
  if (deployment) run('deployment', checkDeployment);

  return {
    context: kernel.context,
    findings: project.findings.all,
    toPort: project.porting.list,
    checked: {
      packages: packages.packages.length - 1,
      classes: reflection(kernel).all.filter(({ kind }) => kind === 'class').length,
      routes: routes?.count ?? 0,
      templates: templates ?? 0,
    },
    unfinished,
  };
}
