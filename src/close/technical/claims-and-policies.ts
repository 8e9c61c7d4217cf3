import { setImmediate } from 'node:timers/promises';
import { named } from '../../basis/assumptions.js';
import { ibnrOf } from '../../claims/ibnr/ibnr-schema.js';
import { IdBatch, type IdSet, keyFrom } from '../../claims/register/id-set.js';
import type { Configuration } from '../../configuration/configuration.js';
import { unguarded } from '../../files/text/csv-writer.js';
import { QUOTE, RowScanner } from '../../files/text/row-scanner.js';
import { TextFile } from '../../files/text/text-file.js';
import { withThousands } from '../../money/money.js';
import type { Key } from '../../portfolio/fingerprint.js';
import { READ_CHUNK_BYTES } from '../../portfolio/open-portfolio.js';
import type { ReserveGroup } from '../../valuation/summary/summary.js';
import type { ClaimsRun } from './claims-run.js';

// What the register and the portfolio say of each other.

const COMMA = 44;
const APOSTROPHE = 39;
/** In policies.csv. */
const [POLICY_ID, PRODUCT] = [0, 2];
const MOST_NAMED = 5;

function keyAt(scanner: RowScanner, field: number): Key {
  const { bytes, starts, ends } = scanner;
  const isPlain =
    bytes[starts[field]] !== APOSTROPHE && bytes[starts[field]] !== QUOTE && bytes[starts[field] - 1] !== QUOTE;
  return isPlain ? { bytes, start: starts[field], end: ends[field] } : keyFrom(unguarded(scanner.text(field)));
}

/** Such a policy has both its reserve and its claim held. */
export async function deathsInForce(deaths: IdSet, policiesFile: string): Promise<string[]> {
  if (deaths.size === 0) return [];
  const file = new TextFile(policiesFile);
  const scanner = new RowScanner(COMMA);
  const batch = new IdBatch();
  const first: string[] = [];
  let count = 0;
  try {
    for (const { bytes } of file.chunks({ offset: 0, line: 1 }, file.size, READ_CHUNK_BYTES, new RowScanner(COMMA))) {
      for (scanner.load(bytes); scanner.next(); )
        batch.push(scanner.rowStart + 1, keyAt(scanner, POLICY_ID), keyAt(scanner, PRODUCT));
      for (const start of deaths.find(batch)) {
        if (count++ >= MOST_NAMED) continue;
        scanner.load(bytes.subarray(start - 1)).next();
        first.push(unguarded(scanner.text(POLICY_ID)));
      }
      await setImmediate();
    }
  } finally {
    file.close();
  }
  return count === 0
    ? []
    : [
        `Policies with a death claim that the portfolio still shows in force: ${withThousands(count)}, such as ${first.join(', ')}. Their reserves are still held. If a claim is no death, say so under claim_type.`,
      ];
}

/** A method can give nothing for a line that has policies, if it has no claims to work on. */
export function linesWithoutClaims(
  { summary }: ClaimsRun,
  reserves: readonly ReserveGroup[],
  { settings, assumptions }: Configuration,
): string[] {
  const lines = [...new Set(reserves.map(({ product }) => named(assumptions.products, product).line))].filter(
    (line) => {
      const { method = 'none' } = ibnrOf(settings.claims?.ibnr, line) ?? {};
      return (
        method !== 'none' &&
        !summary.ibnr.some((own) => own.line === line && (Number(own.reported) > 0 || Number(own.ibnr) > 0))
      );
    },
  );
  return lines.length > 0
    ? [
        `These lines have policies, but no recent claims in the register, so they have no IBNR: ${lines.join(', ')}. If they need one, set it as an adjustment; if not, give them method: none.`,
      ]
    : [];
}
