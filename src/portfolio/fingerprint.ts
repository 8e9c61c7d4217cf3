/** Text in UTF-8, from `start` to `end` of `bytes`. */
export interface Key {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
}

/** 32-bit words per row: a 96-bit hash of the id and coverage, then the row's number. */
export const FINGERPRINT_WORDS = 4;

function avalanche(state: number): number {
  let hash = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Writes the three words of the hash at `target[at]`. */
export function fingerprint(id: Key, coverage: Key, target: Int32Array, at: number): void {
  let a = 0x243f6a88 ^ (id.end - id.start);
  let b = 0x13198a2e ^ (coverage.end - coverage.start);
  let c = 0x03707344;
  for (let part = 0; part < 2; part++) {
    const { bytes, start, end } = part === 0 ? id : coverage;
    for (let index = start; index < end; ) {
      let word = 0;
      for (const stop = Math.min(index + 4, end); index < stop; index++) word = (word << 8) | bytes[index];
      // Each step is reversible and feeds the next lane, so a difference spreads to all 96 bits.
      a = avalanche(a ^ word);
      b = avalanche(b + a);
      c = avalanche(c ^ b);
      a = (a + c) | 0;
    }
  }
  target[at] = a;
  target[at + 1] = b;
  target[at + 2] = c;
}
