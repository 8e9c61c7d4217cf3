import { closeName } from '../../calendar/period.js';
import type { Gates } from '../../configuration/gates-schema.js';
import { Money, percent, sumOf, withThousands } from '../../money/money.js';
import type { Manifest, ReviewFinding } from '../../record/manifest.js';
import { missingColumns, swing } from './change-findings.js';

type Figures = Pick<Manifest, 'claims' | 'technical_reserves' | 'inputs'>;

const hashOf = ({ inputs }: Figures): string | undefined => inputs.find(({ role }) => role === 'claims')?.sha256;

function claimsReserve({ technical_reserves = {} }: Figures, currency: string): Money {
  const { outstanding_claims = 0, ibnr = 0, claims_margin = 0 } = technical_reserves[currency] ?? {};
  return sumOf([outstanding_claims, ibnr, claims_margin]);
}

/** A small claims reserve swings widely by itself, so its change is set against the whole. */
function reserveFindings(now: Figures, earlier: Manifest, gates: Gates): ReviewFinding[] {
  return Object.entries(earlier.technical_reserves ?? {}).flatMap(([currency, { total }]) => {
    const [before, after] = [earlier, now].map((run) => claimsReserve(run, currency));
    if (!swing(total, after.minus(before).plus(total).toFixed(), gates.reserve_change)) return [];
    const text = `Since ${closeName(earlier)}, the claims reserve in ${currency} went from ${withThousands(before.toFixed())} to ${withThousands(after.toFixed())}. The limit is a change of ${percent(gates.reserve_change)} of the technical reserves.`;
    return { code: 'reserve_change', text };
  });
}

/** The gates, as they bear on the claims register. */
export function claimsFindings(now: Figures, earlier: Manifest, gates: Gates): ReviewFinding[] {
  const [{ claims }, then, since] = [now, earlier.claims, closeName(earlier)];
  if (!then) return [];
  if (!claims)
    return [{ code: 'columns_changed', text: `A claims register was read for ${since}, and this run has none.` }];
  // A register that was taken later serves several closes.
  const isStale =
    gates.same_extract &&
    claims.counts.read > 0 &&
    hashOf(now) === hashOf(earlier) &&
    claims.last_reported === then.last_reported;
  // It only grows, unless old claims are taken out.
  const shrank = claims.counts.read < then.counts.read && swing(then.counts.read, claims.counts.read, gates.row_change);
  const { claims: held = 0, vanished = 0 } = claims.held_before ?? {};
  const gone = missingColumns(claims.reading, then.reading);
  const findings: [ReviewFinding['code'], unknown, string][] = [
    [
      'same_extract',
      isStale,
      `The claims register is the same, byte for byte, as that of ${since}, and has no claim reported since.`,
    ],
    [
      'row_change',
      shrank,
      `Since ${since}, the number of rows in the claims register ${shrank}. The limit is ${percent(gates.row_change)}.`,
    ],
    [
      'vanished',
      vanished > 0 && new Money(vanished).div(held).gt(gates.vanished),
      `Of the ${withThousands(held)} claims that were outstanding at ${since}, ${withThousands(vanished)} have no row in the register. The limit is ${percent(gates.vanished)}.`,
    ],
    ['columns_changed', gone, `Columns of the claims register that were read for ${since} are missing now: ${gone}.`],
  ];
  return [
    ...findings.flatMap(([code, isFound, text]) => (isFound ? { code, text } : [])),
    ...reserveFindings(now, earlier, gates),
  ];
}
