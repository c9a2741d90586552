import type { ErrorDetails } from '../../base/errors/index.ts';
import { isNumeric } from '../../php/index.ts';
import { checkArgumentNames, describe, Intrinsic } from '../descriptor.ts';
import { fluidError, withPlace } from '../errors.ts';
import type { Namespaces } from '../namespaces.ts';
import { findTripleBraces, splitAtBraces, type Section } from './braces.ts';
import { prepareSource } from './directives.ts';
import { parseExpression } from './expressions.ts';
import { readArray, readChain, type InlinePair, type InlineValue } from './inline.ts';
import { parsePath } from './path.ts';
import { scanTags, type Tag } from './tags.ts';
import { isIntrinsic, literal, literalOf, MAX_NESTING, type CallNode, type Node } from './tree.ts';

export interface ParsedTemplate {
  readonly nodes: readonly Node[];
  /** Every use of a ViewHelper or component, in the order in which they start. */
  readonly calls: readonly CallNode[];
  readonly namespaces: Namespaces;
  locate(offset: number): ErrorDetails;
}

/** Where in the tree a piece of text stands. */
interface Place {
  /** What to add to an index in the text to get an offset in the template. */
  readonly base: number;
  readonly escape: boolean;
  /** A section is printed elsewhere, so only `f:format.raw` around it keeps it from escaping. */
  readonly escapeInSections: boolean;
  readonly parent?: CallNode['target'];
  /** Arrays exist only in arguments. */
  readonly isArgument: boolean;
  readonly depth: number;
}

interface OpenCall {
  readonly node: CallNode & { readonly children: Node[] };
  readonly inside: Place;
}

/** Stands in for a ViewHelper that does not exist, so that the rest of the template can be inspected. */
const UNKNOWN = describe(new Intrinsic('children', { allowsAdditionalArguments: true }));

/** @param report Takes the errors about names of ViewHelpers and arguments, after which parsing goes on. */
export function parseTemplate(
  source: string,
  file: string | undefined,
  inherited: Namespaces,
  report?: (error: unknown) => void,
): ParsedTemplate {
  const { text, escapes, isParsed, namespaces: declarations, locate } = prepareSource(source, file);
  const placed = (error: unknown): unknown => withPlace(error, () => locate(parser.offset));
  const parser: Parser = new Parser(inherited.with(declarations), report && ((error) => report(placed(error))));
  try {
    const place = { base: 0, escape: escapes, escapeInSections: escapes, isArgument: false, depth: 0 };
    const nodes = isParsed ? parser.parse(text, place) : [literal(text)];
    return { nodes, calls: parser.calls, namespaces: parser.namespaces, locate };
  } catch (error) {
    throw placed(error);
  }
}

class Parser {
  readonly calls: CallNode[] = [];
  /** Where an error would be. */
  offset = 0;

  constructor(
    readonly namespaces: Namespaces,
    private readonly report?: (error: unknown) => void,
  ) {}

  parse(text: string, outermost: Place): Node[] {
    const root: Node[] = [];
    const open: OpenCall[] = [];
    const nodes = (): Node[] => open.at(-1)?.node.children ?? root;
    const placeAt = (index: number): Place => ({ ...(open.at(-1)?.inside ?? outermost), base: outermost.base + index });
    let copied = 0;
    for (const token of scanTags(text)) {
      this.#text(text.slice(copied, token.start), placeAt(copied), nodes());
      copied = token.end;
      this.offset = outermost.base + token.start;
      if (token.kind === 'cdata') {
        const start = token.start + '<![CDATA['.length;
        this.#cdata(text.slice(start, token.end - ']]>'.length), placeAt(start), nodes());
      } else if (this.namespaces.ignores(token.prefix)) {
        this.#text(text.slice(token.start, token.end), placeAt(token.start), nodes());
      } else if (token.kind === 'closing') this.#close(token, open.pop());
      else {
        const call = this.#call(token.prefix, token.name, token.attributes, token.start, placeAt(0));
        nodes().push(call.node);
        if (token.kind === 'opening') open.push(call);
      }
    }
    this.#text(text.slice(copied), placeAt(copied), nodes());
    if (open.length === 0) return root;
    const { name, offset } = open.at(-1)!.node;
    this.offset = offset;
    throw fluidError('FLUID_SYNTAX', `<${name}> is not closed.`, { hint: `Add </${name}>, or end the tag with />.` });
  }

  #close({ prefix, name }: Tag, open: OpenCall | undefined): void {
    if (open?.node.name === `${prefix}:${name}`) return;
    if (!open) throw fluidError('FLUID_SYNTAX', `</${prefix}:${name}> closes a tag that is not open.`);
    const [opened, target] = [open.node.target, this.namespaces.resolve(prefix, name)];
    if (
      target.kind === 'component' && opened.kind === 'component' ? target.file.id === opened.file.id : target === opened
    )
      return;
    throw fluidError('FLUID_SYNTAX', `Expected </${open.node.name}>, but found </${prefix}:${name}>.`);
  }

  #call(prefix: string, name: string, pairs: readonly InlinePair[], index: number, place: Place): OpenCall {
    const offset = (this.offset = place.base + index);
    const depth = deeper(place);
    const target = this.#reporting(() => this.namespaces.resolve(prefix, name)) ?? UNKNOWN;
    const helper = target.kind === 'component' ? undefined : target;
    const values = new Map<string, Node[]>();
    const escape = place.escape && helper?.escapeOutput === true;
    const node = {
      kind: 'call' as const,
      name: `${prefix}:${name}`,
      target,
      arguments: values,
      children: [],
      offset,
      escape,
    };
    this.calls.push(node);
    if (helper) this.#reporting(() => checkArgumentNames(node.name, new Set(pairs.map(([key]) => key)), helper));
    checkPlacement(node, place);
    for (const [key, value] of pairs) {
      const escapes = key === helper?.contentArgument ? helper.escapeChildren : helper?.arguments.get(key)?.escape;
      values.set(key, this.#value(value, { ...place, escape: place.escape && escapes === true, depth }));
    }
    const escapeInSections = place.escapeInSections && !isIntrinsic(node, 'raw');
    const escapeInside = isIntrinsic(node, 'section')
      ? escapeInSections
      : place.escape && helper?.escapeChildren !== false;
    return { node, inside: { ...place, escape: escapeInside, escapeInSections, parent: target, depth } };
  }

  #reporting<T>(check: () => T): T | undefined {
    if (!this.report) return check();
    try {
      return check();
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  #value(value: InlineValue, place: Place): Node[] {
    if (typeof value === 'number') return [literal(value)];
    if (Array.isArray(value)) {
      const inside = { ...place, escape: false, depth: deeper(place) };
      return [{ kind: 'array', entries: new Map(value.map(([key, item]) => [key, this.#value(item, inside)])) }];
    }
    const base = place.base + value.offset;
    if ('path' in value) return [parsePath(value.path, base, place.escape)];
    if (/[{<]/.test(value.text)) return this.parse(value.text, { ...place, base, isArgument: true });
    return [literal(isNumeric(value.text) ? Number(value.text) : value.text)];
  }

  /** Inside CDATA, inline syntax takes three braces and tags are text. */
  #cdata(text: string, place: Place, nodes: Node[]): void {
    let copied = 0;
    for (const [start, end] of findTripleBraces(text)) {
      const inner = text.slice(start + 2, end - 2);
      const parsed: Node[] = [];
      this.#text(inner, { ...place, base: place.base + start + 2 }, parsed);
      if (parsed.length !== 1 || literalOf(parsed) === inner) continue;
      addText(nodes, text.slice(copied, start));
      nodes.push(parsed[0]!);
      copied = end;
    }
    addText(nodes, text.slice(copied));
  }

  #text(text: string, place: Place, nodes: Node[]): void {
    if (!text.includes('{')) return addText(nodes, text);
    for (const section of splitAtBraces(text)) {
      const here = { ...place, base: (this.offset = place.base + section.start) };
      const isBraced = section.text.startsWith('{') && section.text.endsWith('}');
      if (!isBraced || !this.#inline(section, here, nodes)) this.#expressions(section.text, here, nodes);
    }
  }

  #inline(section: Section, place: Place, nodes: Node[]): boolean {
    const chain = readChain(section);
    if (!chain) {
      const pairs = place.isArgument ? readArray(section) : undefined;
      if (pairs) nodes.push(...this.#value(pairs, place));
      return pairs !== undefined;
    }
    if (chain.calls.some(({ prefix }) => this.namespaces.ignores(prefix))) return false;
    // The last call of a chain is the outermost, and each earlier one is its only child.
    for (const { prefix, name, pairs, offset } of chain.calls.toReversed()) {
      const { node, inside } = this.#call(prefix, name, pairs, offset, place);
      nodes.push(node);
      [nodes, place] = [node.children, inside];
    }
    if (chain.path !== '') nodes.push(parsePath(chain.path, place.base + 1, place.escape));
    return true;
  }

  #expressions(text: string, { base, escape }: Place, nodes: Node[]): void {
    let copied = 0;
    for (const match of text.matchAll(/\{([^{}]+)\}/g)) {
      const offset = (this.offset = base + match.index);
      const expression = parseExpression(match[1]!);
      if (!expression) continue;
      addText(nodes, text.slice(copied, match.index));
      nodes.push({ kind: 'expression', expression, offset, escape });
      copied = match.index + match[0].length;
    }
    addText(nodes, text.slice(copied));
  }
}

function checkPlacement(call: CallNode, { parent, depth }: Place): void {
  const { name } = call;
  if (depth > 0 && isIntrinsic(call, 'argument')) {
    throw fluidError('FLUID_SYNTAX', `${name} must stand at the top level of its template, in no other tag.`);
  }
  if (parent?.kind !== 'component' && parent !== UNKNOWN && isIntrinsic(call, 'fragment')) {
    throw fluidError('FLUID_SYNTAX', `${name} must stand directly inside the tag of a component.`);
  }
}

function deeper({ depth }: Place): number {
  if (depth < MAX_NESTING) return depth + 1;
  throw fluidError('FLUID_LIMIT', `ViewHelpers and arrays nest more than ${MAX_NESTING} deep.`);
}

function addText(nodes: Node[], text: string): void {
  if (text !== '') nodes.push(literal(text));
}
