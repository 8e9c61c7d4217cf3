import { withThousands } from '../../src/money/money.js';
import type { ReserveTable } from '../../src/valuation/reserve-table.js';
import { table } from './print.js';

export function premiumLines({ net_premium, alpha = '', beta = '', modification_years }: ReserveTable): string[] {
  if (net_premium === undefined) return [];
  const rows = [
    ['P  net level premium', withThousands(net_premium)],
    ['α  first-year premium', withThousands(alpha)],
    [`β  renewal premium, to year ${modification_years}`, withThousands(beta)],
  ];
  return ['', ...table(rows)];
}
