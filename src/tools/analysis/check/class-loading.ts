import { join } from 'node:path';
import type { CheckingKernel } from '../../../core/kernel/index.ts';
import { packageManager } from '../../../core/packages/index.ts';
import {
  findClassFiles,
  loadSources,
  reflection,
  useClasses,
  type ClassFile,
  type Reflection,
} from '../../../core/reflection/index.ts';
import { classesInBrokenFile, findPhpClasses, type AbsentClass } from './porting/absent-classes.ts';

/** Gives the kernel every class that loads, notes why the others don't, and tells which are absent. */
export async function loadUsableClasses(kernel: CheckingKernel): Promise<AbsentClass[]> {
  const packages = packageManager(kernel);
  const all = findClassFiles(packages.packages);
  const broken: ClassFile[] = [];
  const load = (files: readonly ClassFile[]): Promise<Reflection> =>
    loadSources(files, join(kernel.temporaryPath, 'Classes'));

  /** Halving finds a few broken files among many in a few loads. */
  const findBroken = async (files: readonly ClassFile[]): Promise<void> => {
    try {
      await load(files);
    } catch (error) {
      if (files.length === 1) {
        kernel.failures.push(error);
        broken.push(files[0]!);
      } else {
        await findBroken(files.slice(0, files.length >> 1));
        await findBroken(files.slice(files.length >> 1));
      }
    }
  };

  const loaded = await load(all).catch(async () => {
    await findBroken(all);
    return load(all.filter((file) => !broken.includes(file))).catch((error: unknown) => {
      kernel.failures.push(error);
      broken.push(...all);
      return load([]);
    });
  });
  useClasses(kernel, loaded);
  const inBrokenFiles = broken
    .flatMap(({ file, owner }) => classesInBrokenFile(file, owner.classesPath, packages.get(owner.key)))
    .filter(({ objectName }) => loaded.factsOf(objectName) === undefined);
  return [...unportedClasses(kernel), ...inBrokenFiles];
}

export function unportedClasses(kernel: CheckingKernel): AbsentClass[] {
  const phpClasses = packageManager(kernel).packages.flatMap(findPhpClasses);
  return phpClasses.filter(({ objectName }) => reflection(kernel).factsOf(objectName) === undefined);
}
