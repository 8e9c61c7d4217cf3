import { RunFailure } from '../errors.js';
import { ATTEMPTS, type Executor, TaskFailure } from '../execution/executor.js';
import { freeBuffers } from '../execution/free-buffers.js';
import { inOrder } from '../execution/in-order.js';
import { asWords, type TaskMessage } from '../execution/task-message.js';
import { SURVEY_NEEDED } from '../files/forms/form.js';
import type { Chunk, Place } from '../files/text/text-file.js';
import type { Layout } from '../portfolio/layout.js';
import type { Repeat, SeenIds } from '../portfolio/seen-ids.js';
import { type Task, UNSURVEYED, type ValueResult } from './workers/tasks.js';

export interface ValuedChunk {
  readonly result: TaskMessage<ValueResult>;
  readonly next: Place;
}

/** Two for each worker, so that none waits for the coordinator, and no more. */
export function inFlight(executor: Executor): () => number {
  return () => 2 * Math.max(1, executor.workers) + 2;
}

/** Names the rows if the task fails for good. */
export async function runOn<Result>(executor: Executor, task: Task, chunk: Chunk): Promise<TaskMessage<Result>> {
  try {
    return await executor.run<Result>({ meta: task, parts: [chunk.bytes] });
  } catch (error) {
    if (!(error instanceof TaskFailure)) throw error;
    throw new RunFailure(`${rowsOf(chunk)} could not be valued in ${ATTEMPTS} attempts: ${error.message}`);
  }
}

function rowsOf(chunk: Chunk): string {
  return `Rows ${chunk.start.line} to ${chunk.next.line - 1}`;
}

/** Values chunks side by side and yields them in order. One that repeats an earlier id is valued again, knowing it. */
export function valueChunks(
  executor: Executor,
  layout: Layout,
  chunks: Iterable<Chunk>,
  seen: SeenIds,
  unsettled?: Layout,
): AsyncGenerator<ValuedChunk> {
  const value = async (chunk: Chunk, repeats: readonly Repeat[]): Promise<ValuedChunk> => {
    const task: Task = { kind: 'value', layout, firstLine: chunk.start.line, repeats, unsettled };
    const result = await runOn<ValueResult>(executor, task, chunk);
    if ((result.meta as unknown) === UNSURVEYED) throw SURVEY_NEEDED;
    if (result.meta.nextLine !== chunk.next.line) throw new RunFailure(`${rowsOf(chunk)} were not all accounted for.`);
    return { result, next: chunk.next };
  };
  let earlierIdsSeen: Promise<unknown> = Promise.resolve();
  return inOrder(chunks, inFlight(executor), async (chunk) => {
    const first = value(chunk, []);
    const checked = Promise.all([first, earlierIdsSeen]).then(([{ result }]) => seen.add(asWords(result.parts[0])));
    earlierIdsSeen = checked.then(() => {});
    earlierIdsSeen.catch(() => {});
    const repeats = await checked;
    const valued = await (repeats.length === 0 ? first : value(chunk, repeats));
    freeBuffers([chunk.bytes]);
    return valued;
  });
}
