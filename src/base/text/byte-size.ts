const UNITS = ['', 'k', 'm', 'g'];

/** Reads a number, or a size such as `8M`. Undefined for anything else. */
export function parseByteSize(text: string): number | undefined {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([kmg]?)(?:i?b)?$/i.exec(text) ?? [];
  return amount === undefined ? undefined : Math.floor(Number(amount) * 1024 ** UNITS.indexOf(unit!.toLowerCase()));
}
