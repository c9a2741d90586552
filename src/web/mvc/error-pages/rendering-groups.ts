import { MillraceError } from '../../../base/errors/index.ts';
import { lineageOf, mergeDeep, type Class, type Dictionary } from '../../../base/values/index.ts';

export interface RenderingOptions {
  /** Defaults to true from status 500. */
  readonly logException?: boolean | null;
  readonly templatePathAndFilename?: string | null | undefined;
  readonly layoutRootPath?: string;
  readonly partialRootPath?: string;
  /** Further options of the template view. */
  readonly viewOptions?: Dictionary;
  readonly format?: string;
  readonly variables?: Dictionary;
}

interface RenderingGroup {
  readonly matchingStatusCodes?: readonly number[];
  readonly matchingErrorCodes?: readonly string[];
  readonly matchingExceptionClassNames?: readonly string[];
  /** Defaults to all formats. A template without this list serves only html. */
  readonly matchingFormats?: readonly string[];
  readonly options?: RenderingOptions;
}

/** `Neos.Flow.error.exceptionHandler` */
export interface ExceptionHandlerSettings {
  readonly defaultRenderingOptions?: RenderingOptions;
  readonly renderingGroups?: Readonly<Dictionary<RenderingGroup | null>>;
}

/** The errors that stand for Flow's exception classes. */
const FLOW_EXCEPTIONS: Readonly<Dictionary<readonly string[]>> = {
  ACCESS_DENIED: ['AccessDeniedException'],
  AUTHENTICATION_REQUIRED: ['AuthenticationRequiredException', 'NoTokensAuthenticatedException'],
  CSRF_TOKEN_INVALID: ['AccessDeniedException'],
  DATABASE_STATEMENT: ['DatabaseException'],
  DATABASE_UNAVAILABLE: ['DatabaseException', 'DatabaseConnectionException'],
  MAPPING_ARGUMENT_MISSING: ['RequiredArgumentMissingException'],
  MAPPING_TARGET_NOT_FOUND: ['TargetNotFoundException'],
  MVC_NO_ACTION: ['NoSuchActionException'],
  MVC_NO_CONTROLLER: ['InvalidControllerException'],
  MVC_NO_ROUTE: ['NoMatchingRouteException', 'InvalidControllerException'],
  SIGNATURE_INVALID: ['InvalidHashException'],
};

/** The default options, under those of the first group that matches. A group with a template for the format goes first. */
export function renderingOptionsFor(
  settings: ExceptionHandlerSettings,
  error: unknown,
  status: number,
  format: string,
): RenderingOptions {
  const groups = Object.values(settings.renderingGroups ?? {}).filter(
    (group) => group && matches(group, error, status) && (group.matchingFormats?.includes(format) ?? true),
  );
  const servesFormat = (group: RenderingGroup | null | undefined): boolean =>
    format === 'html' || group?.matchingFormats !== undefined;
  const group = groups.find((each) => templateOf(each?.options) && servesFormat(each)) ?? groups[0];
  const options: RenderingOptions = mergeDeep({ ...settings.defaultRenderingOptions }, { ...group?.options });
  return { ...options, templatePathAndFilename: servesFormat(group) ? templateOf(options) : undefined };
}

/** Settings from Flow may name its own error template, whose place the built-in page takes. */
function templateOf(options: RenderingOptions | undefined): string | undefined {
  const path =
    options?.templatePathAndFilename ?? (options?.viewOptions?.templatePathAndFilename as string | undefined);
  return path?.startsWith('resource://Neos.Flow/') ? undefined : path;
}

function matches(group: RenderingGroup, error: unknown, status: number): boolean {
  if (group.matchingStatusCodes?.includes(status)) return true;
  if (error instanceof MillraceError && group.matchingErrorCodes?.includes(error.code)) return true;
  const classNames = error instanceof Error ? lineageOf(error.constructor as Class).map(({ name }) => name) : [];
  if (error instanceof MillraceError) classNames.push(...(FLOW_EXCEPTIONS[error.code] ?? []));
  return group.matchingExceptionClassNames?.some((name) => classNames.includes(name.split('\\').at(-1)!)) ?? false;
}
