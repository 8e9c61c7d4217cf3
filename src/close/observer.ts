export interface Progress {
  readonly stage: 'valuing' | 'movement' | 'reporting';
  readonly rows: number;
  /** Of this stage, from 0 to 1. */
  readonly share: number;
  readonly workers: number;
  /** Chunks sent and not yet answered. */
  readonly waiting: number;
}

/** Hears how a run is going. */
export interface Observer {
  started?(runId: string): void;
  /** The run's folder exists. */
  recorded?(runId: string): void;
  info(message: string, details?: object): void;
  warn(message: string, details?: object): void;
  progress?(progress: Progress): void;
  finished?(details: object): void;
}

export const SILENT: Observer = { info() {}, warn() {} };
