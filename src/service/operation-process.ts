import { constants, getPriority, setPriority } from 'node:os';
import type { Observer } from '../close/observer.js';
import { explanationOf, InputError } from '../errors.js';
import type { FromProcess, ToProcess } from './launcher.js';
import { OPERATIONS } from './operations.js';

// One operation of the service. It stops, resumably, if the service goes away.

const stopper = new AbortController();
for (const event of ['disconnect', 'SIGTERM', 'SIGINT']) process.on(event, () => stopper.abort());

// The service's pages come first when the cores are busy.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));

const tell = (message: FromProcess): Promise<unknown> => new Promise((sent) => process.send?.(message, sent));

process.on('message', async (message: ToProcess) => {
  if (message === 'stop') return stopper.abort();
  const { name, setting, own } = message;
  let run_id: string | undefined;
  const observer: Observer = {
    started: (id) => (run_id = id),
    recorded: (id) => void tell({ recorded: id }),
    info: (text) => void tell({ level: 'info', message: text, run_id }),
    warn: (text) => void tell({ level: 'warn', message: text, run_id }),
  };
  try {
    await tell({ result: await OPERATIONS[name]({ ...setting, observer, signal: stopper.signal }, own as never) });
  } catch (error) {
    await tell({ error: explanationOf(error), input: error instanceof InputError });
  }
  process.exit(0);
});
