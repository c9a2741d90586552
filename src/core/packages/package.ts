/** A folder with classes, configuration and resources. Paths are absolute, without a trailing slash, and need not exist. */
export interface Package {
  /** Such as `Acme.Blog`. */
  readonly key: string;
  /** What the object names of its classes start with, such as `Acme\Blog`. */
  readonly namespace: string;
  readonly version: string | undefined;
  readonly path: string;
  readonly classesPath: string;
  readonly configurationPath: string;
  readonly resourcesPath: string;
  /** @internal */
  readonly manifestFile: string;
  /** The names under which npm and Composer know it. @internal */
  readonly names: readonly string[];
  /** The names or keys of what it loads after, as far as that is installed. @internal */
  readonly dependencies: readonly string[];
}

export const FRAMEWORK_PACKAGE_KEY = 'Neos.Flow';

const FLOW_PACKAGE_KEY =
  /^Neos\.(?:Flow|Flow\.Log|FluidAdaptor|Eel|Cache|Kickstarter|Error\.Messages|Http\.Factories|Utility\.\w+)$/i;

/** Whether this is one of the PHP packages that Flow consists of, whose place the framework takes. */
export function isReplacedByFramework(packageKey: string): boolean {
  return FLOW_PACKAGE_KEY.test(packageKey);
}
