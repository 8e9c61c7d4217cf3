import { MessageChannel } from 'node:worker_threads';

/** Smaller buffers may be slices of memory that Node or a socket still uses. */
const LEAST_BYTES = 128 * 1024;

const { port1: nowhere } = new MessageChannel();
nowhere.close();
// A thread's first transfer makes V8 discard all code compiled for typed arrays, so it is made before there is any.
// Having freed a block this large, glibc also keeps smaller ones for reuse, and spares the kernel a fault for each page.
nowhere.postMessage(null, [new ArrayBuffer(16 << 20)]);

/**
 * Frees large buffers now, by transferring them to a closed port. Left to the collector, a close's megabytes force a
 * full collection every few chunks. Each view must own its whole buffer, which reads as empty afterwards.
 */
export function freeBuffers(views: readonly ArrayBufferView[]): void {
  const buffers = new Set(
    views.map((view) => view.buffer as ArrayBuffer).filter((buffer) => buffer.byteLength >= LEAST_BYTES),
  );
  if (buffers.size > 0) nowhere.postMessage(null, [...buffers]);
}
