import { didYouMean, missing, type Attempt } from '../../base/errors/index.ts';
import { discoverPackages, frameworkPackage } from './discovery.ts';
import { packagesError } from './errors.ts';
import { inLoadOrder } from './load-order.ts';
import type { Package } from './package.ts';

/** The packages of an application. Keys are compared without regard to case. */
export class PackageManager {
  /** In load order. The framework's own `Neos.Flow` is the first. */
  readonly packages: readonly Package[];
  readonly #byKey = new Map<string, Package>();

  /** @internal */
  static discover(rootPath: string, attempt: Attempt = (step) => step()): PackageManager {
    const found = discoverPackages(rootPath, attempt);
    return new PackageManager([frameworkPackage(), ...(attempt(() => inLoadOrder(found)) ?? found)], attempt);
  }

  /** @internal */
  constructor(packages: readonly Package[], attempt: Attempt = (step) => step()) {
    for (const entry of packages) attempt(() => this.#add(entry));
    this.packages = [...this.#byKey.values()];
  }

  find(packageKey: string): Package | undefined {
    return this.#byKey.get(packageKey.toLowerCase());
  }

  /** Like `find`, but an unknown key is an error. */
  get(packageKey: string): Package {
    const found = this.find(packageKey);
    if (found) return found;
    const keys = this.packages.map(({ key }) => key);
    throw packagesError('PACKAGE_UNKNOWN', `There is no package "${packageKey}".`, {
      subject: missing('package', packageKey),
      hint: didYouMean(packageKey, keys) ?? 'A package needs a package.json with "millrace": { "packageKey": "…" }.',
    });
  }

  #add(entry: Package): void {
    const other = this.find(entry.key);
    if (other) {
      throw packagesError('PACKAGE_DUPLICATE', `The package key ${entry.key} is also used by ${other.path}.`, {
        file: entry.manifestFile,
        hint: 'Remove one of the two packages, or give it another key.',
      });
    }
    this.#byKey.set(entry.key.toLowerCase(), entry);
  }
}
