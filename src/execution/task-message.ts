/** What passes between the coordinator and a worker: a little JSON, and bytes that nobody on the way decodes. */
export interface TaskMessage<Meta = unknown> {
  readonly meta: Meta;
  readonly parts: readonly Uint8Array[];
}

export function asBuffer(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** A copy only if the bytes are not aligned, for words and for the floats among them. */
export function asWords(bytes: Uint8Array): Int32Array {
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  return new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}

/** The length of the JSON head, the head, then the parts. */
export function pack({ meta, parts }: TaskMessage): Uint8Array[] {
  const json = Buffer.from(JSON.stringify([meta, parts.map((part) => part.length)]));
  // Spaces bring the first part to a multiple of eight.
  const head = Buffer.concat([json, Buffer.alloc((12 - (json.length % 8)) % 8, ' ')]);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(head.length);
  return [length, head, ...parts];
}

export function unpack<Meta>(bytes: Buffer): TaskMessage<Meta> {
  let at = 4 + bytes.readUInt32LE();
  const [meta, lengths]: [Meta, number[]] = JSON.parse(bytes.toString('utf8', 4, at));
  const parts = lengths.map((length) => {
    at += length;
    return bytes.subarray(at - length, at);
  });
  return { meta, parts };
}
