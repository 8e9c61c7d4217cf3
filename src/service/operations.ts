import { checkPortfolio } from '../close/check-portfolio.js';
import { type RerunOptions, rerunClose, rerunInputs, resumeClose } from '../close/run-again.js';
import type { RunOptions } from '../close/run-attempt.js';
import { type CloseOptions, type Provenance, runClose } from '../close/run-close.js';
import { type Configuration, loadConfiguration } from '../configuration/configuration.js';
import { findInRun } from '../explain/find-in-run.js';
import { workingOf } from '../explain/working.js';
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
    own: Own<RerunOptions, 'reason' | 'portfolio' | 'claims' | 'previous'> & { run: string; currentConfig?: boolean },
  ) => {
    const configuration = own.currentConfig ? await loadConfiguration(setting.config) : undefined;
    return rerunClose(own.run, { ...setting, ...own, configuration }, own.provenance);
  },
  resume: (setting: Setting, own: { run: string; by: string }) => resumeClose(own.run, { ...setting, ...own }),
  check: async (
    { config, out, signal }: Setting,
    own: { period?: string; run?: string; portfolio?: string; claims?: string; currentConfig?: boolean },
  ) => {
    const configuration = !own.run || own.currentConfig ? await loadConfiguration(config) : undefined;
    const inputs = own.run ? await rerunInputs(out, own.run, { ...own, configuration }) : { ...own, configuration };
    return checkPortfolio(inputs.configuration as Configuration, { ...inputs, out, signal });
  },
  explain: async ({ out }: Setting, own: { run: string; id: string; coverage?: string }) =>
    workingOf(await findInRun(out, own.run, own.id, own.coverage)),
  compare: ({ out }: Setting, own: { before: string; after: string }) => compareRuns(out, own.before, own.after),
};

export type OperationName = keyof typeof OPERATIONS;
export type Arguments<Name extends OperationName> = Parameters<(typeof OPERATIONS)[Name]>[1];
export type Outcome<Name extends OperationName> = Awaited<ReturnType<(typeof OPERATIONS)[Name]>>;
