import { trimSlashes } from '../resolving/uri-encoding.ts';
import type { Route, Step } from '../route.ts';

/** In a shape, any text within one segment. No canonical path holds this character. */
export const ANY_TEXT = '\0';
/** At the end of a shape, whatever is left of the path. */
export const ANY_REST = '\u0001';

const MAX_SHAPES = 64;

/** The forms that a route's paths take: `posts/{post}(.html)` has `posts/⟨text⟩.html` and `posts/⟨text⟩`. */
export function shapesOf({ steps }: Route): string[] {
  return [...new Set(extend([''], steps, 0, steps.length).map(trimSlashes))];
}

function extend(shapes: string[], steps: readonly Step[], from: number, to: number): string[] {
  for (let index = from; index < to; index++) {
    const step = steps[index]!;
    if (shapes.length > MAX_SHAPES) return append(shapes, [ANY_REST]);
    if (step.kind === 'static') {
      shapes = append(shapes, step.spellings);
    } else if (step.kind === 'dynamic') {
      shapes = append(shapes, endingsFor(step.part.maxSegments));
    } else {
      shapes = [...extend(shapes, steps, index + 1, step.end), ...shapes];
      index = step.end - 1;
    }
  }
  return shapes;
}

function append(shapes: readonly string[], endings: readonly string[]): string[] {
  return shapes.flatMap((shape) => (shape.endsWith(ANY_REST) ? shape : endings.map((ending) => shape + ending)));
}

function endingsFor(maxSegments: number): string[] {
  if (maxSegments === Infinity) return [ANY_REST];
  return Array.from({ length: maxSegments }, (_, slashes) => ANY_TEXT + `/${ANY_TEXT}`.repeat(slashes));
}
