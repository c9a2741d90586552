import type { ErrorDetails, MillraceError } from '../../../../base/errors/index.ts';
import {
  isIntrinsic,
  literalOf,
  type CallNode,
  type Inspection,
  type Node,
  type ParsedTemplate,
  type TemplateEngine,
  type TemplateFile,
} from '../../../../fluid/index.ts';

/** A use of a ViewHelper, as one page comes to it. */
export interface Visit {
  readonly call: CallNode;
  readonly template: ParsedTemplate;
  readonly place: ErrorDetails;
  /** Whether each render of the page gets here, whatever the variables. */
  readonly isCertain: boolean;
}

export interface PageVisitor {
  /** A file that the page renders, with its problems under the namespaces that it inherits there. */
  file?(file: TemplateFile, template: ParsedTemplate | undefined, problems: readonly MillraceError[]): void;
  call?(visit: Visit): void;
  /** Finds a layout or partial whose name is written out. */
  find(kind: 'layout' | 'partial', name: string, visit: Visit): TemplateFile | undefined;
  /** A section that is asked for by name, with the names of those that its file has. */
  section?(name: string, available: readonly string[], visit: Visit): void;
}

/** Inspects each file once for each set of namespaces that it inherits. */
export class Inspections {
  readonly #made = new Map<string, Inspection>();
  readonly #places = new Map<CallNode, ErrorDetails>();

  constructor(private readonly engine: TemplateEngine) {}

  of(file: TemplateFile, caller?: ParsedTemplate): Inspection {
    const key = `${caller?.namespaces.key ?? ''}\n${file.id}`;
    if (!this.#made.has(key)) this.#made.set(key, this.engine.inspect(file, caller));
    return this.#made.get(key)!;
  }

  /** Finding a line takes a pass over the text, and a layout's calls are visited for every page. */
  visit(call: CallNode, template: ParsedTemplate, isCertain: boolean): Visit {
    if (!this.#places.has(call)) this.#places.set(call, template.locate(call.offset));
    return { call, template, place: this.#places.get(call)!, isCertain };
  }
}

/** The text of an argument that is written without variables. */
export function textOf(call: CallNode, name: string): string | undefined {
  return literalOf(call.arguments.get(name))?.toString();
}

/** Whether a boolean argument may be true. */
export function mayBeOn(call: CallNode, name: string): boolean {
  return call.arguments.has(name) && !/^(?:false|0|)$/i.test(textOf(call, name) ?? 'unknown');
}

/** These render their content whenever they are rendered themselves. */
const ALWAYS_RENDERS = /:(?:form|link\.\w+|format\.\w+|spaceless|alias)$/;

/** Follows a template through its layout, sections, partials and components as a render would, but down every branch. */
export class PageWalk {
  /** Whether each part was certain when it was walked, which also ends recursion. */
  readonly #walked = new Map<readonly Node[], boolean>();

  constructor(
    private readonly inspections: Inspections,
    private readonly visitor: PageVisitor,
  ) {}

  page(file: TemplateFile, caller?: ParsedTemplate, isCertain = true): void {
    const template = this.#inspect(file, caller);
    if (template === undefined) return;
    const call = template.calls.findLast((each) => isIntrinsic(each, 'layout'));
    const name = call && (call.arguments.has('name') ? textOf(call, 'name') : 'Default');
    const layoutFile =
      call && name && this.visitor.find('layout', name, this.inspections.visit(call, template, isCertain));
    const layout = layoutFile ? this.#inspect(layoutFile, template) : undefined;
    if (layout) this.#walk(layout.nodes, layout, template, isCertain);
    this.#walk(template.nodes, template, template, isCertain && call === undefined);
    // Code, a variable or a layout that is not known may ask for any section.
    for (const section of sectionsOf(template).values()) this.#walk(section.children, template, template, false);
  }

  #inspect(file: TemplateFile, caller: ParsedTemplate | undefined): ParsedTemplate | undefined {
    const { template, problems } = this.inspections.of(file, caller);
    this.visitor.file?.(file, template, problems);
    return template;
  }

  /** @param owner The template whose sections `f:render` finds. In a layout that is the page. */
  #walk(nodes: readonly Node[], template: ParsedTemplate, owner: ParsedTemplate, isCertain: boolean): void {
    if (this.#walked.get(nodes) === true || this.#walked.get(nodes) === isCertain) return;
    this.#walked.set(nodes, isCertain);
    for (const node of nodes) {
      if (node.kind === 'array') for (const item of node.entries.values()) this.#walk(item, template, owner, isCertain);
      if (node.kind !== 'call' || isIntrinsic(node, 'comment') || isIntrinsic(node, 'section')) continue;
      this.#call(this.inspections.visit(node, template, isCertain), owner);
    }
  }

  #call(visit: Visit, owner: ParsedTemplate): void {
    const { call, template, isCertain } = visit;
    this.visitor.call?.(visit);
    for (const [name, value] of call.arguments) {
      this.#walk(value, template, owner, isCertain && name !== 'then' && name !== 'else');
    }
    this.#walk(call.children, template, owner, isCertain && ALWAYS_RENDERS.test(call.name));
    if (call.target.kind === 'component') {
      const { template: component } = this.inspections.of(call.target.file);
      if (!component || this.#walked.get(component.nodes) === undefined) this.page(call.target.file, undefined, false);
    } else if (isIntrinsic(call, 'render')) this.#render(visit, owner);
  }

  #render(visit: Visit, owner: ParsedTemplate): void {
    const { call, template, isCertain } = visit;
    let source: ParsedTemplate | undefined = owner;
    if (call.arguments.has('partial')) {
      const name = textOf(call, 'partial');
      const file = name ? this.visitor.find('partial', name, visit) : undefined;
      source = file && this.#inspect(file, template);
    }
    if (source === undefined) return;
    if (!call.arguments.has('section')) return this.#walk(source.nodes, source, source, isCertain);
    const name = textOf(call, 'section');
    if (name === undefined) return;
    const sections = sectionsOf(source);
    this.visitor.section?.(name, [...sections.keys()], visit);
    if (sections.has(name)) this.#walk(sections.get(name)!.children, source, source, isCertain);
  }
}

function sectionsOf({ calls }: ParsedTemplate): Map<string, CallNode> {
  const sections = calls.filter((call) => isIntrinsic(call, 'section'));
  return new Map(sections.map((call) => [textOf(call, 'name') ?? '', call]));
}
