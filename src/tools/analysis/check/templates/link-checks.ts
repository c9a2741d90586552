import type { MillraceError } from '../../../../base/errors/index.ts';
import type { Dictionary } from '../../../../base/values/index.ts';
import { literalOf, type CallNode, type Node } from '../../../../fluid/index.ts';
import { mergeValues, UNKNOWN_VALUE, type RouteValues } from '../../../../web/routing/index.ts';
import type { Controllers } from '../controllers.ts';
import type { KnownRoutes } from '../routes/route-checks.ts';
import type { Verdict } from './call-results.ts';
import { mayBeOn, textOf, type Visit } from './page-walk.ts';
import type { Page } from './pages.ts';

const ADDRESS_ARGUMENTS = ['package', 'subpackage', 'controller', 'action'];

/** Whether a link or form leads to an action, and whether a route can build its URI. */
export class LinkCheck {
  /** The links of a layout are the same for most pages, and each takes a pass over all routes. */
  readonly #answers = new Map<string, MillraceError | undefined>();

  constructor(
    private readonly controllers: Controllers,
    private readonly routes: KnownRoutes,
  ) {}

  /** The form's own target, and each of its `additionalActions` that is written out. */
  judgeForm(visit: Visit, page: Page): Verdict | undefined {
    const calls = [visit.call, ...additionalCallsOf(visit.call)];
    const verdicts = calls.map((call) => this.judge({ ...visit, call }, page));
    return verdicts.find((verdict) => verdict?.severity === 'error') ?? verdicts.find(Boolean);
  }

  judge({ call, place }: Visit, page: Page): Verdict | undefined {
    const isDynamic = ADDRESS_ARGUMENTS.some((name) => call.arguments.has(name) && textOf(call, name) === undefined);
    if (isDynamic || call.arguments.has('actionUri')) return undefined;
    const leavesRequest = mayBeOn(call, 'useParentRequest') || (mayBeOn(call, 'useMainRequest') && !page.isRouted);
    const request = leavesRequest ? undefined : page.target;
    const [givenPackage, givenSubpackage, givenController, actionName] = ADDRESS_ARGUMENTS.map(
      (name) => textOf(call, name) || undefined,
    );
    const controllerName = givenController ?? request?.controllerName;
    if (controllerName === undefined || actionName === undefined) return undefined;

    const packageKey = givenPackage ?? request?.packageKey;
    if (packageKey === undefined) {
      // Any package may be the request's, so the link is wrong only if it is wrong in all of them.
      const namesakes = this.controllers.all.filter((known) => isSameName(known.controllerName, controllerName));
      const problems = namesakes.map((known) => this.controllers.whyMissing(known, actionName, place));
      return problems[0] && problems.every(Boolean) ? { severity: 'error', problem: problems[0] } : undefined;
    }

    const subpackageKey = givenSubpackage ?? (givenPackage ? undefined : request?.subpackageKey);
    const address = { packageKey, subpackageKey, controllerName };
    const missing = this.controllers.whyMissing(address, actionName, place);
    if (missing) return { severity: 'error', problem: missing };
    const isWidget = /(?:^|\\)ViewHelpers(?:\\|$)/.test(page.target?.subpackageKey ?? '');
    if (isWidget || !this.controllers.find(address)) return undefined;

    const target: RouteValues = { '@package': packageKey, '@controller': controllerName, '@action': actionName };
    if (subpackageKey) target['@subpackage'] = subpackageKey;
    if (call.arguments.has('format') && textOf(call, 'format') !== '')
      target['@format'] = textOf(call, 'format') ?? UNKNOWN_VALUE;
    const problem = this.#whyNoRoute(target, argumentsOf(call));
    return problem && { severity: page.isRouted || page.target === undefined ? 'error' : 'warning', problem };
  }

  #whyNoRoute(target: RouteValues, given: RouteValues | undefined): MillraceError | undefined {
    const key = JSON.stringify([target, given], (_, value: unknown) => (value === UNKNOWN_VALUE ? null : value));
    if (!this.#answers.has(key)) {
      const { routes } = this;
      this.#answers.set(key, given ? routes.whyUnresolved({ ...given, ...target }) : routes.whyUnreachable(target));
    }
    return this.#answers.get(key);
  }
}

/** The form as it would be with each further target in place of its own. */
function additionalCallsOf(form: CallNode): CallNode[] {
  const given = form.arguments.get('additionalActions');
  if (given === undefined) return [];
  const list = entriesOf(given);
  const isSingle = list === undefined || list.has('action') || list.has('actionUri');
  const inherited = [...form.arguments].filter(([name]) => name !== 'actionUri');
  return (isSingle ? [given] : [...list.values()]).map((entry) => ({
    ...form,
    arguments: new Map([...inherited, ...(entriesOf(entry) ?? [['action', entry] as const])]),
  }));
}

function entriesOf([node, ...others]: readonly Node[]): ReadonlyMap<string, readonly Node[]> | undefined {
  return others.length === 0 && node?.kind === 'array' ? node.entries : undefined;
}

function isSameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

/** Undefined if not even their names are known. */
function argumentsOf(call: CallNode): RouteValues | undefined {
  const [additional, own] = ['additionalParams', 'arguments'].map((name) =>
    call.arguments.has(name) ? valueOf(call.arguments.get(name)!) : {},
  );
  if (mayBeOn(call, 'addQueryString') || typeof additional !== 'object' || typeof own !== 'object') return undefined;
  return mergeValues(additional as Dictionary, own as Dictionary);
}

function valueOf(nodes: readonly Node[]): unknown {
  const entries = entriesOf(nodes);
  if (entries === undefined) return literalOf(nodes) ?? UNKNOWN_VALUE;
  return Object.fromEntries(Array.from(entries, ([key, item]) => [key, valueOf(item)]));
}
