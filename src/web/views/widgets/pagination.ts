/** What the template of the paginate widget gets as `pagination`. */
export interface Pagination {
  readonly current: number;
  readonly numberOfPages: number;
  readonly previousPage: number | undefined;
  readonly nextPage: number | undefined;
  /** The pages around the current one that get a link. */
  readonly pages: readonly { readonly number: number; readonly isCurrent: boolean }[];
  readonly displayRangeStart: number;
  readonly displayRangeEnd: number;
  /** Whether there is a gap between the first page and `pages`. */
  readonly hasLessPages: boolean;
  readonly hasMorePages: boolean;
}

/** @param wanted As the client sent it. What is no page gives the nearest that is. */
export function paginationFor(wanted: unknown, numberOfPages: number, maximumNumberOfLinks: number): Pagination {
  const number = typeof wanted === 'string' || typeof wanted === 'number' ? Math.trunc(Number(wanted)) : 1;
  const current = clamp(number || 1, 1, numberOfPages);
  const length = Math.min(maximumNumberOfLinks, numberOfPages);
  const start = clamp(current - Math.floor(length / 2), 1, numberOfPages - length + 1);
  const end = start + length - 1;
  return {
    current,
    numberOfPages,
    previousPage: current > 1 ? current - 1 : undefined,
    nextPage: current < numberOfPages ? current + 1 : undefined,
    pages: Array.from({ length }, (_, index) => ({ number: start + index, isCurrent: start + index === current })),
    displayRangeStart: start,
    displayRangeEnd: end,
    hasLessPages: start > 2,
    hasMorePages: end < numberOfPages - 1,
  };
}

function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(value, highest));
}
