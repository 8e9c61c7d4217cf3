import { loadConfiguration } from '../../src/basis/configuration.js';
import { findPolicy } from '../../src/close/find-policy.js';
import { withThousands } from '../../src/money/money.js';
import { scheduleOf } from '../../src/valuation/schedule.js';
import { configPath, type Flags } from '../flags.js';
import { print, printJson, table } from '../terminal/print.js';

export async function schedule(policyId: string, flags: Flags): Promise<void> {
  const configuration = await loadConfiguration(configPath(flags));
  const { policy, contract, coverage } = await findPolicy(configuration, policyId, flags);
  const result = scheduleOf(policy, contract);
  if (flags.json) {
    printJson({ policy_id: policyId, coverage, ...result });
    return;
  }
  const { product, basis } = policy.on;
  const ages = `${policy.sex} ${policy.issueAge}${product.lives === 'single' ? '' : ` and ${policy.sex2} ${policy.issueAge2}`}`;
  const { term, premiumTerm } = contract.cover;
  const premiums = contract.paidUp ? 'paid up' : `premiums for ${premiumTerm}, ${policy.frequency || 1} a year`;
  print(
    `Policy ${policyId}${coverage && `, coverage ${coverage}`}: ${product.name} (${product.benefit}, ${product.lives}), ${ages}`,
    `${result.currency} ${withThousands(result.sum_assured)} for ${term} years; ${premiums}`,
    `Basis ${basis.name}: ${basis.method}, ${basis.table} at ${Number((basis.interest * 100).toFixed(8))}%`,
    '',
    ...table([
      ['P  net level premium', withThousands(result.net_premium)],
      ['α  first-year premium', withThousands(result.alpha)],
      [`β  renewal premium, to year ${result.modification_years}`, withThousands(result.beta)],
    ]),
    '',
    ...table(
      [
        ['t', 'Terminal reserve', 'Premium of year t+1'],
        ...result.rows.map((row) => [row.t, row.terminal_reserve, row.valuation_premium].map(withThousands)),
      ],
      0,
    ),
  );
}
