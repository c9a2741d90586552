/** What a view is chosen by. An `ActionRequest` is one. */
export interface ViewTarget {
  readonly packageKey: string;
  readonly subpackageKey?: string | undefined;
  readonly controllerName: string;
  readonly actionName: string;
  readonly format: string;
  readonly parent?: ViewTarget | undefined;
}

/** Equal for two targets exactly when they get the same view. */
export function keyOfTarget(target: ViewTarget): string {
  const { packageKey, subpackageKey = '', controllerName, actionName, format, parent } = target;
  const key = `${packageKey}\0${subpackageKey}\0${controllerName}\0${actionName}\0${format}`;
  return parent === undefined ? key : `${key}\0${keyOfTarget(parent)}`;
}

/** A copy that can be cached, because it holds nothing else of the request. */
export function detachTarget(target: ViewTarget): ViewTarget {
  const { packageKey, subpackageKey, controllerName, actionName, format } = target;
  return { packageKey, subpackageKey, controllerName, actionName, format };
}
