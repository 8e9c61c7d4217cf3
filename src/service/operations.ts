import { loadConfiguration } from '../basis/configuration.js';
import type { RunOptions } from '../close/carry-out.js';
import { type RerunOptions, rerunClose, resumeClose } from '../close/run-again.js';
import { type CloseOptions, type Provenance, runClose } from '../close/run-close.js';
import { compareRuns } from '../record/compare.js';

/** What every operation is given besides its own arguments. */
export interface Setting extends RunOptions {
  readonly config: string;
  readonly out: string;
}

type Own<Options, Keys extends keyof Options> = Pick<Options, Keys> & { by: string; provenance?: Provenance };

/** The heavy work of the service. Each runs in a process of its own, on the code of the command of its name. */
export const OPERATIONS = {
  run: async (setting: Setting, own: Own<CloseOptions, 'period' | 'portfolio' | 'reason'>) =>
    runClose({ ...setting, ...own, configuration: await loadConfiguration(setting.config) }, own.provenance),
  rerun: async (
    setting: Setting,
    own: Own<RerunOptions, 'reason' | 'portfolio'> & { run: string; currentConfig?: boolean },
  ) => {
    const configuration = own.currentConfig ? await loadConfiguration(setting.config) : undefined;
    return rerunClose(own.run, { ...setting, ...own, configuration }, own.provenance);
  },
  resume: (setting: Setting, own: { run: string; by: string }) => resumeClose(own.run, { ...setting, ...own }),
  compare: ({ out }: Setting, own: { before: string; after: string }) => compareRuns(out, own.before, own.after),
};

export type OperationName = keyof typeof OPERATIONS;
export type Arguments<Name extends OperationName> = Parameters<(typeof OPERATIONS)[Name]>[1];
export type Outcome<Name extends OperationName> = Awaited<ReturnType<(typeof OPERATIONS)[Name]>>;
