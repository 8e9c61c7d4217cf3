import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../errors.js';
import { freeBuffers } from '../free-buffers.js';
import { TaskRunner } from '../tasks.js';
import type { FromThread, ToThread } from './thread-executor.js';

let runner: TaskRunner;

parentPort?.on('message', (message: ToThread) => {
  if ('plan' in message) {
    runner = new TaskRunner(message.plan);
    return;
  }
  try {
    const result = runner.run(message.task);
    const buffers = new Set(result.parts.map((part) => part.buffer as ArrayBuffer));
    parentPort?.postMessage({ id: message.id, result } satisfies FromThread, [...buffers]);
    freeBuffers(message.task.parts);
  } catch (error) {
    parentPort?.postMessage({ id: message.id, error: messageOf(error) } satisfies FromThread);
  }
});
