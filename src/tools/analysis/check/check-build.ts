import { severityOf } from '../../../base/errors/index.ts';
import { CheckingKernel, type ApplicationOptions } from '../../../core/kernel/index.ts';
import { packageManager } from '../../../core/packages/index.ts';
import { configurationManager } from '../../../core/configuration/index.ts';
import { loadClasses } from '../../../core/reflection/index.ts';
import { modules } from '../../../application/index.ts';
import { loadUsableClasses, unportedClasses } from './class-loading.ts';
import { passOverUnsetVariables } from './configuration-checks.ts';
import type { Finding } from './findings.ts';
import type { AbsentClass } from './porting/absent-classes.ts';
import { Porting } from './porting/porting.ts';
import { Project } from './project.ts';

/** Loads an application as its boot does, which fills its caches, and gives the problems of all modules. */
export async function checkBuild(options: ApplicationOptions): Promise<Finding[]> {
  const kernel = new CheckingKernel(options, modules);
  try {
    const porting = new Porting(await loadBuiltClasses(kernel), packageManager(kernel), kernel.rootPath);
    const project = new Project(kernel, porting);
    kernel.attempt(() => configurationManager(kernel).warmUp());
    passOverUnsetVariables(project, kernel);
    await kernel.collectProblems();
    project.judgeFailures();
    // That a class is still to be ported is no mistake, but an application that needs it to boot can't be deployed.
    const blocking = project.findings.hasErrors ? [] : project.unported.filter((one) => severityOf(one) === 'fatal');
    for (const problem of blocking) project.findings.add('error', problem);
    return project.findings.all;
  } finally {
    await kernel.shutdown();
  }
}

async function loadBuiltClasses(kernel: CheckingKernel): Promise<AbsentClass[]> {
  try {
    await loadClasses(kernel);
  } catch (error) {
    const absent = await loadUsableClasses(kernel);
    if (absent.every(({ isPhp }) => isPhp)) kernel.failures.push(error);
    return absent;
  }
  return unportedClasses(kernel);
}
