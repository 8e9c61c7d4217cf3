import type { Product } from '../basis/assumptions.js';
import { OJK_LINES } from '../basis/lines.js';
import type { ReserveKey, ReserveKind } from '../basis/reserve-kinds.js';
import type { IbnrEstimate, RegisterFindings } from '../claims/claims-summary.js';
import { withThousands } from '../money/money.js';
import type { Say } from './report.js';

export function kindName(say: Say, { kind, name }: Pick<ReserveKey, 'kind' | 'name'>): string {
  const names: Record<ReserveKind, string> = {
    premium_reserve: say('Premium reserve', 'Cadangan premi'),
    unit_funds: say('Unit funds', 'Dana unit PAYDI'),
    unearned_premium: say('Unearned premium', 'Premi yang belum merupakan pendapatan'),
    unexpired_risk: say('Unexpired risk', 'Risiko yang belum dijalani'),
    outstanding_claims: say('Outstanding claims', 'Klaim dalam proses penyelesaian'),
    ibnr: say('IBNR', 'Klaim belum dilaporkan (IBNR)'),
    claims_margin: say('Margin on IBNR', 'Marjin atas IBNR'),
    adjustments: `${say('Adjustment', 'Penyesuaian')}: ${name}`,
  };
  return names[kind];
}

const LINE_NAMES: Record<Product['line'], string> = {
  term: 'Term',
  endowment: 'Endowment',
  whole_life: 'Whole life',
  accident: 'Accident',
  health: 'Health',
  other: 'Other',
  annuity: 'Annuity',
  unit_linked: 'Unit-linked',
};

export function businessLineName(say: Say, line: ReserveKey['line']): string {
  return line ? say(LINE_NAMES[line], OJK_LINES[line]) : say('No line', 'Tanpa lini');
}

export function ibnrMethodName(say: Say, method: IbnrEstimate['method']): string {
  return {
    chain_ladder: 'Chain ladder',
    bornhuetter_ferguson: 'Bornhuetter-Ferguson',
    share_of_claims: say('Share of claims', 'Persentase klaim'),
  }[method];
}

export function claimCountsInWords({ read, used, excluded, rejected }: RegisterFindings['counts']): string {
  return `${withThousands(read)} claims read: ${withThousands(used)} used, ${withThousands(excluded)} excluded, ${withThousands(rejected)} rejected.`;
}
