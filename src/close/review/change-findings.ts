import { closeName } from '../../calendar/period.js';
import type { Gates } from '../../configuration/gates-schema.js';
import { Money, percent, withThousands } from '../../money/money.js';
import type { Reading } from '../../portfolio/reading.js';
import type { Manifest, ReviewFinding } from '../../record/manifest.js';

type Figures = Pick<Manifest, 'totals' | 'reading' | 'policy_movement'>;

/** Undefined unless |after − before| > threshold × |before|. */
export function swing(before: string | number, after: string | number, threshold: number): string | undefined {
  const [change, base] = [new Money(after).minus(before), new Money(before).abs()];
  if (!Number.isFinite(threshold) || change.abs().lte(base.times(threshold))) return undefined;
  const size = base.isZero() ? '' : ` by ${percent(change.abs().div(base))}`;
  return `${change.isNegative() ? 'fell' : 'rose'}${size}, from ${withThousands(before)} to ${withThousands(after)}`;
}

function totalFindings({ totals }: Figures, earlier: Manifest, gates: Gates): ReviewFinding[] {
  const currencies = [...new Set([...Object.keys(earlier.totals), ...Object.keys(totals)])].sort();
  const measures = [
    ['row_change', 'policies', 'number of valued rows'],
    ['reserve_change', 'reserve', 'reserve'],
  ] as const;
  return measures.flatMap(([code, measure, name]) =>
    currencies.flatMap((currency) => {
      const moved = swing(earlier.totals[currency]?.[measure] ?? 0, totals[currency]?.[measure] ?? 0, gates[code]);
      if (!moved) return [];
      const text = `Since ${closeName(earlier)}, the ${name} in ${currency} ${moved}. The limit is ${percent(gates[code])}.`;
      return { code, text };
    }),
  );
}

function vanishedFindings({ policy_movement = {} }: Figures, earlier: Manifest, gates: Gates): ReviewFinding[] {
  return Object.entries(policy_movement).flatMap(([currency, { opening, vanished }]) => {
    const gone = new Money(vanished).abs();
    if (gone.isZero() || gone.div(opening).lte(gates.vanished)) return [];
    const text = `Of the ${withThousands(opening)} policies in ${currency} at ${closeName(earlier)}, ${withThousands(gone.toFixed())} (${percent(gone.div(opening))}) are gone with no status. The limit is ${percent(gates.vanished)}.`;
    return { code: 'vanished', text };
  });
}

/** Those that were read earlier and are not now, as a list; empty if there are none. */
export function missingColumns(now: Reading, earlier: Reading): string {
  const read = new Set(now.columns.filter(({ heading }) => heading !== undefined).map(({ column }) => column));
  const gone = earlier.columns.filter(({ column, heading }) => heading !== undefined && !read.has(column));
  return gone.map(({ column, heading }) => (heading === column ? column : `${column} ("${heading}")`)).join(', ');
}

function columnFindings({ reading }: Figures, earlier: Manifest): ReviewFinding[] {
  const gone = missingColumns(reading, earlier.reading);
  const text = `Columns that were read for ${closeName(earlier)} are missing now: ${gone}.`;
  return gone ? [{ code: 'columns_changed', text }] : [];
}

/** What has changed too much since an earlier run. */
export function changeFindings(figures: Figures, earlier: Manifest, gates: Gates): ReviewFinding[] {
  return [totalFindings, vanishedFindings, columnFindings].flatMap((find) => find(figures, earlier, gates));
}
