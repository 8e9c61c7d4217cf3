import type { Logger } from '../execution/logger.js';
import type { Progress } from '../record/runs.js';

/** Is told how a run is going. */
export interface Observer extends Logger {
  started?(runId: string): void;
  /** The run's folder exists. */
  recorded?(runId: string): void;
  progress?(progress: Progress): void;
  finished?(details: object): void;
}

export const SILENT: Observer = { info() {}, warn() {} };
