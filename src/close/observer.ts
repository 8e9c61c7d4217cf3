export interface Progress {
  readonly stage: 'valuing' | 'reporting';
  readonly rows: number;
  /** Of this stage, from 0 to 1. */
  readonly share: number;
  readonly workers: number;
}

/** Hears how a run is going. */
export interface Observer {
  started?(runId: string): void;
  info(message: string, details?: object): void;
  warn(message: string, details?: object): void;
  progress?(progress: Progress): void;
  finished?(details: object): void;
}

export const SILENT: Observer = { info() {}, warn() {} };
