import type { Observer } from '../../src/close/observer.js';
import { withThousands } from '../../src/money/money.js';
import type { Progress } from '../../src/record/runs.js';
import { reportErrorsTo } from './exit.js';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';
const LOG_PROGRESS_MILLISECONDS = 5000;

function progressLine({ stage, rows, share }: Progress): string {
  const filled = Math.round(share * BAR_WIDTH);
  const bar = `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)}`;
  return `${bar} ${String(Math.floor(share * 100)).padStart(3)}%  ${stage}  ${withThousands(rows)} rows`;
}

function progressBar(): Observer {
  const say = (message: string): void => void process.stderr.write(`${CLEAR_LINE}${message}\n`);
  reportErrorsTo((message) => say(`reserves: ${message}`));
  return {
    info: say,
    warn: say,
    progress: (progress) => void process.stderr.write(CLEAR_LINE + progressLine(progress)),
    finished: () => void process.stderr.write(CLEAR_LINE),
  };
}

export async function jsonLog(): Promise<Observer> {
  const { default: pino } = await import('pino');
  const root = pino({ timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
  let log = root;
  let lastProgress = Date.now();
  return {
    started(runId) {
      log = root.child({ run_id: runId });
      reportErrorsTo((message) => log.error(message));
    },
    info: (message, details = {}) => log.info(details, message),
    warn: (message, details = {}) => log.warn(details, message),
    progress(progress) {
      if (Date.now() - lastProgress < LOG_PROGRESS_MILLISECONDS) return;
      lastProgress = Date.now();
      log.info(progress, 'Progress');
    },
    finished: (details) => log.info(details, 'Finished'),
  };
}

/** A progress bar on a terminal; JSON lines anywhere else. */
export async function observerForStderr(): Promise<Observer> {
  return process.stderr.isTTY ? progressBar() : jsonLog();
}
