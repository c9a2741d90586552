const HALF_A_PAIR = /\p{Surrogate}/gu;

/** Puts U+FFFD in the place of half a surrogate pair, which has no bytes in UTF-8. */
export function wellFormed(text: string): string {
  return text.replace(HALF_A_PAIR, '\uFFFD');
}

/** For a message that quotes input. It leaves out the middle, since the end of a path or sentence says the most. */
export function shortened(text: string, maximum: number): string {
  if (text.length <= maximum) return text;
  const half = (maximum - 1) >> 1;
  return wellFormed(`${text.slice(0, half)}…${text.slice(-half)}`);
}
