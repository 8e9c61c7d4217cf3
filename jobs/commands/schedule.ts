import { loadConfiguration } from '../../src/configuration/configuration.js';
import { policyInWords } from '../../src/explain/description.js';
import { findPolicy } from '../../src/explain/find-policy.js';
import { scheduleOf } from '../../src/explain/schedule.js';
import { withThousands } from '../../src/money/money.js';
import { configPath, type Flags } from '../flags.js';
import { premiumLines } from '../terminal/policy-lines.js';
import { print, printJson, table } from '../terminal/print.js';

export async function schedule(policyId: string, flags: Flags): Promise<void> {
  const configuration = await loadConfiguration(configPath(flags));
  const found = await findPolicy(configuration, policyId, flags);
  const result = scheduleOf(found);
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
        ...result.rows.map((row) =>
          [row.t, row.terminal_reserve || 'not known', row.valuation_premium].map(withThousands),
        ),
      ],
      0,
    ),
  );
}
