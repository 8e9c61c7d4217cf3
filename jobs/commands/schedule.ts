import { loadConfiguration } from '../../src/configuration/configuration.js';
import { findPolicy } from '../../src/explain/find-policy.js';
import { policyInWords } from '../../src/explain/working.js';
import { withThousands } from '../../src/money/money.js';
import { reserveTableOf } from '../../src/valuation/reserve-table.js';
import { configPath, type Flags } from '../flags.js';
import { premiumLines } from '../terminal/policy-lines.js';
import { print, printJson, table } from '../terminal/print.js';

export async function schedule(policyId: string, flags: Flags): Promise<void> {
  const configuration = await loadConfiguration(configPath(flags));
  const found = await findPolicy(configuration, policyId, flags);
  const result = reserveTableOf(found.policy, found.valuer);
  if (flags.json) {
    printJson({ policy_id: policyId, coverage: found.coverage, ...result });
    return;
  }
  print(
    ...policyInWords(found),
    ...premiumLines(result),
    ...(result.note ? [result.note] : []),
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
