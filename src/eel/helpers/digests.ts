// Web Crypto has no MD5 and gives SHA-1 only as a promise, and this entry point must run without node:crypto.

const MD5_SHIFTS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
const MD5_CONSTANTS = Array.from({ length: 64 }, (_, index) => Math.floor(Math.abs(Math.sin(index + 1)) * 2 ** 32));
const SHA1_CONSTANTS = [0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6];
const INITIAL_STATE = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

export function md5(text: string): string {
  return digest(text, INITIAL_STATE.slice(0, 4), true, ([a = 0, b = 0, c = 0, d = 0], words) => {
    for (let step = 0; step < 64; step++) {
      const round = step >> 4;
      const mixed = [(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)][round]!;
      const word = words[[step, 5 * step + 1, 3 * step + 5, 7 * step][round]! % 16]!;
      const rotated = rotate(a + mixed + MD5_CONSTANTS[step]! + word, MD5_SHIFTS[round * 4 + (step % 4)]!);
      [a, b, c, d] = [d, (b + rotated) | 0, b, c];
    }
    return [a, b, c, d];
  });
}

export function sha1(text: string): string {
  return digest(text, INITIAL_STATE, false, ([a = 0, b = 0, c = 0, d = 0, e = 0], words) => {
    for (let step = 0; step < 80; step++) {
      const round = Math.floor(step / 20);
      words[step] ??= rotate(words[step - 3]! ^ words[step - 8]! ^ words[step - 14]! ^ words[step - 16]!, 1);
      const mixed = round === 0 ? (b & c) | (~b & d) : round === 2 ? (b & c) | (b & d) | (c & d) : b ^ c ^ d;
      [a, b, c, d, e] = [
        (rotate(a, 5) + mixed + e + SHA1_CONSTANTS[round]! + words[step]!) | 0,
        a,
        rotate(b, 30),
        c,
        d,
      ];
    }
    return [a, b, c, d, e];
  });
}

function digest(
  text: string,
  initialState: readonly number[],
  isLittleEndian: boolean,
  compress: (state: readonly number[], words: number[]) => number[],
): string {
  const bytes = new TextEncoder().encode(text);
  const padded = new Uint8Array(Math.ceil((bytes.length + 9) / 64) * 64);
  const view = new DataView(padded.buffer);
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  view.setBigUint64(padded.length - 8, BigInt(bytes.length * 8), isLittleEndian);
  let state = initialState;
  for (let offset = 0; offset < padded.length; offset += 64) {
    const words = Array.from({ length: 16 }, (_, index) => view.getInt32(offset + index * 4, isLittleEndian));
    const compressed = compress(state, words);
    state = state.map((word, index) => (word + compressed[index]!) | 0);
  }
  state.forEach((word, index) => view.setInt32(index * 4, word, isLittleEndian));
  return Array.from(padded.subarray(0, state.length * 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
