import type { Contract } from '../actuarial/contract.js';
import type { Configuration } from '../basis/configuration.js';
import { fromDayNumber } from '../calendar/dates.js';
import { InputError, unreadable } from '../errors.js';
import { openPortfolio } from '../portfolio/open-portfolio.js';
import { Rejection } from '../portfolio/outcomes.js';
import type { Policy } from '../portfolio/policy.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { Contracts } from '../valuation/contracts.js';

export interface FoundPolicy {
  readonly policy: Policy;
  readonly contract: Contract;
  readonly coverage: string;
}

export async function findPolicy(
  { settings, assumptions }: Configuration,
  policyId: string,
  options: { readonly portfolio?: string; readonly coverage?: string },
): Promise<FoundPolicy> {
  const path = options.portfolio ?? settings.portfolio.file ?? '';
  let portfolio: ReturnType<typeof openPortfolio>;
  try {
    portfolio = openPortfolio(path, assumptions);
  } catch (error) {
    throw error instanceof InputError ? error : unreadable('portfolio', path, error);
  }
  const reader = new PolicyReader(assumptions, portfolio.layout, fromDayNumber(Math.floor(Date.now() / 86_400_000)));
  try {
    for (const chunk of portfolio.chunks(1 << 20)) {
      for (reader.row.load(chunk.bytes, chunk.start.line); reader.next(); ) {
        const coverage = reader.fields.coverage.toString();
        if (reader.fields.policy_id.toString() !== policyId || coverage !== (options.coverage ?? coverage)) continue;
        const policy = reader.validate();
        const contract = policy instanceof Rejection ? policy : new Contracts(assumptions.tables).of(policy);
        if (contract instanceof Rejection) throw new InputError(`Row ${reader.row.line}: ${contract.reason}`);
        return { policy: policy as Policy, contract, coverage };
      }
    }
  } finally {
    portfolio.close();
  }
  throw new InputError(`The portfolio has no policy ${policyId}.`);
}
