/** How routes and requests name a controller. */
export interface ControllerAddress {
  readonly packageKey: string;
  readonly subpackageKey: string | undefined;
  readonly controllerName: string;
}

const CONTROLLER_NAME = /^(?:(.+?)\\)??Controller\\(.+)Controller$/;

/** The address of a class of a package. Only a `…Controller` in a folder `Controller` has one. */
export function controllerAddressOf(
  objectName: string,
  packageKey: string,
  namespace = packageKey.replaceAll('.', '\\'),
): ControllerAddress | undefined {
  const [, subpackageKey, controllerName] = CONTROLLER_NAME.exec(objectName.slice(namespace.length + 1)) ?? [];
  return controllerName === undefined ? undefined : { packageKey, subpackageKey, controllerName };
}

/** The object name of the class that an address stands for. */
export function controllerObjectNameOf({ packageKey, subpackageKey, controllerName }: ControllerAddress): string {
  const subpackage = subpackageKey ? `\\${subpackageKey}` : '';
  return `${packageKey.replaceAll('.', '\\')}${subpackage}\\Controller\\${controllerName}Controller`;
}
