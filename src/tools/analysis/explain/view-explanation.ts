import { formatLocation, type MillraceError, type SourceLocation } from '../../../base/errors/index.ts';
import type { Class } from '../../../base/values/index.ts';
import { isIntrinsic, type TemplateFile } from '../../../fluid/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import {
  fluidEngine,
  isFluidView,
  templateFiles,
  TemplateView,
  viewPlans,
  type TemplateKind,
  type TemplateLookup,
  type ViewTarget,
} from '../../../web/views/index.ts';
import { Inspections, PageWalk, textOf, type Visit } from '../check/templates/page-walk.ts';

export interface ExplainedEntry extends SourceLocation {
  readonly requestFilter: string | null;
  /** Null if the filter does not hold. */
  readonly weight: number | null;
  readonly status: 'chosen' | 'inherited' | 'outweighed' | 'no match';
}

export interface ExplainedFile {
  readonly kind: TemplateKind | 'component';
  /** Null if it is a variable, which only the render knows. */
  readonly name: string | null;
  /** Null if there is none. */
  readonly file: string | null;
  /** The paths that were tried before it, and hold no file. */
  readonly passedOver: readonly string[];
  /** The files that it hides, because they come later in the search. */
  readonly overrides: readonly string[];
  readonly renderedAt?: SourceLocation;
}

export interface ExplainedView {
  readonly entries: readonly ExplainedEntry[];
  readonly className: string;
  /** Empty for a view that is not Fluid's. */
  readonly files: readonly ExplainedFile[];
  readonly problems: readonly (Pick<MillraceError, 'code' | 'reason'> & SourceLocation)[];
}

/** @param preferred The view that the controller asks for, over which Views.yaml wins. */
export function explainView(kernel: Kernel, target: ViewTarget, preferred: Class | string | undefined): ExplainedView {
  const plans = viewPlans(kernel);
  const plan = plans.planFor(target);
  const entries = plans.configuration.weigh(target).map(({ index, entry, weight = null }): ExplainedEntry => {
    const rank = plan.chain.findIndex((link) => link.index === index);
    const status = weight === null ? 'no match' : rank < 0 ? 'outweighed' : rank === 0 ? 'chosen' : 'inherited';
    return { requestFilter: entry.requestFilter ?? null, weight, status, ...plans.configuration.originOf([index]) };
  });
  const view = plan.viewObjectName ?? preferred ?? TemplateView;
  const className = typeof view === 'string' ? view : view.name;
  const isFluid = isFluidView(view, objectManager(kernel));
  return { entries, className, ...(isFluid ? explainFiles(kernel, plan.lookup) : { files: [], problems: [] }) };
}

function explainFiles(kernel: Kernel, lookup: TemplateLookup): Pick<ExplainedView, 'files' | 'problems'> {
  const files = new Map<string, ExplainedFile>();
  const problems = new Map<string, ExplainedView['problems'][number]>();
  const note = (entry: Pick<ExplainedFile, 'kind' | 'name'> & Partial<ExplainedFile>, visit?: Visit): void => {
    const { file, line } = visit?.place ?? {};
    const key = `${entry.kind} ${entry.name ?? formatLocation({ file, line })}`;
    const blank = { kind: entry.kind, name: entry.name, file: null, passedOver: [], overrides: [] };
    if (!files.has(key)) files.set(key, { ...blank, ...entry, ...(visit && { renderedAt: { file, line } }) });
  };
  const find = (kind: TemplateKind, name: string, visit?: Visit): TemplateFile | undefined => {
    const paths = lookup.candidates(kind, name);
    const found = paths.map((path) => templateFiles(kernel).firstOf([path]));
    const [chosen, ...hidden] = found.filter((file) => file !== undefined);
    const passedOver = chosen ? paths.slice(0, found.indexOf(chosen)) : paths;
    note({ kind, name, file: chosen?.file ?? null, passedOver, overrides: hidden.map(({ file }) => file!) }, visit);
    return chosen;
  };

  const inspections = new Inspections(fluidEngine(kernel));
  const walk = new PageWalk(inspections, {
    find,
    file(_file, template, found) {
      for (const { code, reason, file, line, column, message } of found)
        problems.set(message, { code, reason, file, line, column });
      const call = template?.calls.findLast((each) => isIntrinsic(each, 'layout'));
      if (call?.arguments.has('name') && textOf(call, 'name') === undefined)
        note({ kind: 'layout', name: null }, inspections.visit(call, template!, true));
    },
    call(visit) {
      const { call } = visit;
      if (call.target.kind === 'component')
        note({ kind: 'component', name: call.name, file: call.target.file.file! }, visit);
      else if (isIntrinsic(call, 'render') && call.arguments.has('partial') && textOf(call, 'partial') === undefined)
        note({ kind: 'partial', name: null }, visit);
    },
  });
  const template =
    lookup.options.templateSource === undefined ? find('template', lookup.target.actionName) : lookup.template();
  if (template) walk.page(template);
  return { files: [...files.values()], problems: [...problems.values()] };
}
