/** Seeded random numbers: a Weyl sequence through an integer mixer. */
export class Random {
  private state: number;

  constructor(seed: string, stream = 0) {
    this.state = mix([...seed].reduce((hash, letter) => mix(hash + letter.charCodeAt(0)), 1) + mix(stream + 1));
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (mix(this.state) >>> 0) / 2 ** 32;
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.next() * items.length)];
  }

  /** The years until an event that happens at this yearly rate. */
  wait(rate: number): number {
    return -Math.log(1 - this.next()) / rate;
  }
}

function mix(value: number): number {
  let hash = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  hash = Math.imul(hash ^ (hash >>> 15), 0x735a2d97);
  return hash ^ (hash >>> 15);
}
