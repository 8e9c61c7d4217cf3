import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../errors.js';
import type { RunPlan, TaskHandler } from '../executor.js';
import { freeBuffers } from '../free-buffers.js';
import type { FromThread, ToThread } from './thread-executor.js';

/** Makes this thread a worker of a ThreadExecutor. */
export function serveTasks<Plan extends RunPlan>(handlerFor: (plan: Plan) => TaskHandler): void {
  let handler: TaskHandler;
  parentPort?.on('message', async (message: ToThread) => {
    if ('plan' in message) {
      handler = handlerFor(message.plan as Plan);
      return;
    }
    try {
      const result = await handler.run(message.task);
      const buffers = new Set(result.parts.map((part) => part.buffer as ArrayBuffer));
      parentPort?.postMessage({ id: message.id, result } satisfies FromThread, [...buffers]);
      freeBuffers(message.task.parts);
    } catch (error) {
      parentPort?.postMessage({ id: message.id, error: messageOf(error) } satisfies FromThread);
    }
  });
}
