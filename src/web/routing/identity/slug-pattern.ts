import type { SourceLocation } from '../../../base/errors/index.ts';
import { formatPhpDate } from '../../../php/index.ts';
import { readPath } from '../../../fluid/index.ts';
import { routingError } from '../errors.ts';
import { scalarText } from '../route-values.ts';
import { MAX_SLUG_LENGTH, slugify } from './slug-text.ts';

interface Placeholder {
  readonly path: string;
  readonly dateFormat: string;
}

const PIECE = /\{([^{}:]+)(?::([^{}]*))?\}|[^{}]+|./gs;

/** The `uriPattern` of an identity route part, such as `{date:Y}/{category.name}/{title}`. */
export class SlugPattern {
  readonly maxSegments: number;
  readonly #pieces: readonly (string | Placeholder)[];

  constructor(
    readonly text: string,
    private readonly timeZone: string,
    private readonly origin: SourceLocation = {},
  ) {
    const invalid = (problem: string, hint: string): Error =>
      routingError('ROUTE_PATTERN_INVALID', `The uriPattern "${text}" ${problem}.`, { ...origin, hint });
    if (text.length > MAX_SLUG_LENGTH) throw invalid('is too long', `It may have ${MAX_SLUG_LENGTH} characters.`);
    this.#pieces = Array.from(text.matchAll(PIECE), ([piece, path, dateFormat]) => {
      if (path !== undefined) return { path: path.trim(), dateFormat: dateFormat?.trim() || 'Y-m-d' };
      if (piece !== '{' && piece !== '}') return piece;
      throw invalid(`has a stray "${piece}"`, 'A property is written {title}, and a date {date:Y-m}.');
    });
    const literals = this.#pieces.filter((piece) => typeof piece === 'string');
    this.maxSegments = literals.join('').split('/').length;
  }

  get propertyPaths(): string[] {
    return this.#pieces.flatMap((piece) => (typeof piece === 'string' ? [] : piece.path));
  }

  /** The slug that the entity gets unless another has it. */
  async slugFor(entity: object, identifier: string): Promise<string> {
    let text = '';
    for (const piece of this.#pieces) {
      text +=
        typeof piece === 'string' ? piece : await slugify(this.#textOf(await readPath(entity, piece.path), piece));
    }
    const fallback = (await slugify(identifier.replaceAll('.', '-'))) || '-';
    const segments = text.split('/').filter((segment) => segment !== '');
    // A browser would take these for steps through folders.
    return segments.map((segment) => (segment === '.' || segment === '..' ? fallback : segment)).join('/') || fallback;
  }

  #textOf(value: unknown, { path, dateFormat }: Placeholder): string {
    if (value instanceof Date) return formatPhpDate(value, dateFormat, this.timeZone);
    const text = scalarText(value ?? '');
    if (text !== undefined) return text;
    throw routingError(
      'ROUTE_SLUG_INVALID',
      `In the uriPattern "${this.text}", {${path}} is no text, number or date.`,
      {
        ...this.origin,
        hint: `Name one of its properties, such as {${path}.name}.`,
      },
    );
  }
}
