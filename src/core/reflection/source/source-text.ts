import type { Comment, Span } from 'oxc-parser';

export interface DocComment {
  /** The text before the first tag. */
  readonly text?: string;
  readonly parameters: ReadonlyMap<string, string>;
}

/** Finds the text, line and doc comment of a node. */
export class SourceText {
  readonly #lineStarts = [0];
  /** By the offset of the first token after them. */
  readonly #docComments = new Map<number, string>();

  constructor(
    private readonly source: string,
    comments: readonly Comment[],
  ) {
    for (const match of source.matchAll(/\n/g)) this.#lineStarts.push(match.index + 1);
    const gap = /(?:\s+|\/\/.*)*/y;
    for (const { type, value, end } of comments) {
      if (type !== 'Block' || !value.startsWith('*')) continue;
      gap.lastIndex = end;
      this.#docComments.set(end + gap.exec(source)![0].length, value);
    }
  }

  textOf({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  lineOf({ start }: Span): number {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#lineStarts[middle]! <= start) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  /** The doc comment that stands right before one of the nodes. */
  docOf(...nodes: readonly Span[]): DocComment {
    const comment = nodes.map(({ start }) => this.#docComments.get(start)).find(Boolean) ?? '';
    const [text = '', ...tags] = comment.replaceAll(/^[ \t]*\* ?|\r/gm, '').split(/^\s*(?=@\w)|\s(?=@param\b)/m);
    const parameters = new Map<string, string>();
    for (const tag of tags) {
      const match = /^@param\s+(?:\{[^}]*\}\s*)?\[?([\w$]+)\S*\s*(?:-\s+)?([^]*)/.exec(tag);
      if (match?.[2]?.trim()) parameters.set(match[1]!, match[2].trim().replaceAll(/\s+/g, ' '));
    }
    return { text: (text.startsWith('@') ? '' : text.trim()) || undefined, parameters };
  }
}
