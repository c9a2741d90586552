import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { SourceLocation } from '../../../../base/errors/index.ts';
import { frameworkNameOf } from '../../../../base/values/index.ts';
import { isReplacedByFramework, type PackageManager } from '../../../../core/packages/index.ts';
import type { AbsentClass } from './absent-classes.ts';

export interface ClassToWrite extends SourceLocation {
  readonly objectName: string;
  /** The places in YAML and templates that name it. */
  readonly usedIn: readonly SourceLocation[];
}

/** What a Flow project lacks until it is ported. None of it is a mistake. */
export interface PortingList {
  /** One without a file belongs to a package that is not installed. */
  readonly classes: readonly ClassToWrite[];
  readonly viewHelpers: readonly ClassToWrite[];
  readonly packages: readonly { readonly packageKey: string; readonly usedIn: readonly SourceLocation[] }[];
}

type Uses = Map<string, Map<string, SourceLocation>>;

/** Tells a class or package that is merely not there yet from one that is misspelt. */
export class Porting {
  /** By name in lower case, which is how PHP compares them. */
  readonly #absent: ReadonlyMap<string, AbsentClass>;
  readonly #isFlowProject: boolean;
  readonly #classUses: Uses = new Map();
  readonly #packageUses: Uses = new Map();

  constructor(
    readonly absentClasses: readonly AbsentClass[],
    private readonly packages: PackageManager,
    rootPath: string,
  ) {
    this.#absent = new Map(absentClasses.map((absent) => [absent.objectName.toLowerCase(), absent]));
    this.#isFlowProject =
      existsSync(join(rootPath, 'composer.json')) ||
      packages.packages.some(({ manifestFile }) => manifestFile.endsWith('composer.json')) ||
      absentClasses.some(({ isPhp }) => isPhp);
  }

  /** Whether this class is expected to be missing. If so, its use is noted. */
  excusesClass(name: string, place: SourceLocation): boolean {
    const absent = this.#absent.get(name.replace(/^\\/, '').toLowerCase());
    // A type that TypeScript names is never one that Composer would install.
    if (!absent && (/\.m?[jt]s$/.test(place.file ?? '') || !this.isForeignClass(name))) return false;
    if (absent?.isPhp !== false) note(this.#classUses, absent?.objectName ?? name.replace(/^\\/, ''), place);
    return true;
  }

  excusesPackage(packageKey: string, place: SourceLocation): boolean {
    if (!this.#isFlowProject || isReplacedByFramework(packageKey) || this.#resemblesInstalled(packageKey)) return false;
    note(this.#packageUses, packageKey, place);
    return true;
  }

  /** Whether a class or namespace belongs to a library or package of a Flow project that Composer would install. */
  isForeignClass(name: string): boolean {
    if (!this.#isFlowProject || frameworkNameOf(name) !== undefined) return false;
    const parts = name.replace(/^\\/, '').split('\\');
    const isInstalled = this.packages.packages.some(({ namespace }) =>
      isAlike(parts.slice(0, namespace.split('\\').length).join('\\'), namespace),
    );
    return !isInstalled;
  }

  get list(): PortingList {
    const php = this.absentClasses.filter(({ isPhp }) => isPhp);
    const foreign = [...this.#classUses.keys()].filter((name) => !this.#absent.has(name.toLowerCase())).sort();
    const all = [
      ...php.map(({ objectName, file, line }) => ({ objectName, file, line })),
      ...foreign.map((objectName) => ({ objectName })),
    ].map((entry) => ({ ...entry, usedIn: [...(this.#classUses.get(entry.objectName)?.values() ?? [])] }));
    return {
      classes: all.filter(({ objectName }) => !objectName.endsWith('ViewHelper')),
      viewHelpers: all.filter(({ objectName }) => objectName.endsWith('ViewHelper')),
      packages: Array.from(this.#packageUses, ([packageKey, uses]) => ({ packageKey, usedIn: [...uses.values()] })),
    };
  }

  #resemblesInstalled(packageKey: string): boolean {
    return this.packages.packages.some(({ key }) => isAlike(packageKey, key));
  }
}

/** Equal, or one slip of the finger apart. `Neos.Form` and `Neos.Flow` are further apart than that. */
function isAlike(written: string, known: string): boolean {
  const [one, other] = [written.toLowerCase(), known.toLowerCase()];
  let start = 0;
  while (start < one.length && one[start] === other[start]) start++;
  const [rest, otherRest] = [one.slice(start), other.slice(start)];
  const swapped = rest.charAt(1) + rest.charAt(0) + rest.slice(2);
  return [rest.slice(1), swapped].includes(otherRest) || [rest, rest.slice(1)].includes(otherRest.slice(1));
}

function note(uses: Uses, name: string, { file, line }: SourceLocation): void {
  uses.set(name, uses.get(name) ?? new Map());
  if (file !== undefined) uses.get(name)!.set(`${file}:${line}`, { file, line });
}
