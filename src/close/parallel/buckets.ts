import { ScratchFile } from '../../files/scratch-file.js';

const WAITING_CHARACTERS = 2 << 20;

/** Items put into numbered buckets on disk, so that only one bucket need be in memory. Each keeps its items' order. */
export class Buckets<Item> {
  private readonly file: ScratchFile;
  private readonly blocks = new Map<number, { offset: number; length: number }[]>();
  private readonly waiting = new Map<number, string[]>();
  private characters = 0;

  constructor(path: string) {
    this.file = new ScratchFile(path).empty();
  }

  add(bucket: number, item: Item): void {
    const json = JSON.stringify(item);
    this.waiting.get(bucket)?.push(json) ?? this.waiting.set(bucket, [json]);
    this.characters += json.length;
    if (this.characters > WAITING_CHARACTERS) this.write();
  }

  /** Of the buckets that hold anything, in order. */
  numbers(): number[] {
    this.write();
    return [...this.blocks.keys()].sort((a, b) => a - b);
  }

  items(bucket: number): Item[] {
    this.write();
    return (this.blocks.get(bucket) ?? []).flatMap(({ offset, length }) =>
      JSON.parse(this.file.read(offset, Buffer.allocUnsafe(length)).toString()),
    );
  }

  close(): void {
    this.file.close();
  }

  private write(): void {
    for (const [bucket, items] of this.waiting) {
      const bytes = Buffer.from(`[${items}]`);
      const block = { offset: this.file.length, length: bytes.length };
      this.blocks.get(bucket)?.push(block) ?? this.blocks.set(bucket, [block]);
      this.file.append(bytes);
    }
    this.waiting.clear();
    this.characters = 0;
  }
}
