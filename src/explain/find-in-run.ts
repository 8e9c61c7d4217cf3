import { findFinishedRun } from '../record/runs.js';
import { withStoredRun } from '../record/stored-run.js';
import { type FoundPolicy, searchPortfolio } from './find-policy.js';

/** A policy as a finished run valued it, from that run's archive. */
export function findInRun(out: string, run: string, policyId: string, coverage?: string): Promise<FoundPolicy> {
  return withStoredRun(findFinishedRun(out, run), ({ portfolio, layout, configuration, valuationDate }) =>
    searchPortfolio(portfolio, layout, configuration.assumptions, { policyId, coverage, valuationDate }),
  );
}
