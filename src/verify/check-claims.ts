import { join } from 'node:path';
import { ClaimReader } from '../claims/register/claim-reader.js';
import { withRegister } from '../claims/register/read-register.js';
import { inTemporaryFolder } from '../files/disk.js';
import { loadedChunks } from '../portfolio/loaded-chunks.js';
import { Rejection } from '../portfolio/outcomes.js';
import { inputOf, unchangedInput } from '../record/archive.js';
import { RUN_FILES } from '../record/manifest.js';
import { readResultCsv } from '../record/result-csv.js';
import { requestOf } from '../record/runs.js';
import type { StoredRun } from '../record/stored-run.js';
import { PlainClaims, type PlainReserve } from './independent/claims.js';

export interface RecomputedClaims {
  readonly reserves: readonly PlainReserve[];
  readonly used: number;
  readonly problems: readonly string[];
}

/** Reads the archived register as the run read it, and works its reserves out by the independent route. */
export async function recomputeClaims({
  place,
  manifest,
  summary,
  configuration,
  valuationDate,
}: StoredRun): Promise<RecomputedClaims> {
  const { settings, assumptions } = configuration;
  const [archived, { claims }] = [inputOf(requestOf(place), 'claims'), manifest];
  if (!settings.claims) return { reserves: [], used: 0, problems: [] };
  if (!archived || !claims)
    return { reserves: [], used: 0, problems: ['The configuration has claims, and the run has none.'] };

  const found = { used: 0, excluded: 0, rejected: 0 };
  // Only the whole file shows these two faults.
  const repeats = new Set<number>();
  for await (const rows of readResultCsv(join(place.directory, RUN_FILES.claims_rejects), ['row', 'code'])) {
    for (const { row, code } of rows) {
      if (code === 'duplicate_id') repeats.add(Number(row));
      if (code === 'total_mismatch') found.rejected++;
    }
  }
  const plain = new PlainClaims(valuationDate, assumptions.currency);
  const path = await unchangedInput(place, archived);
  const reading = settings.claims;
  await inTemporaryFolder((scratch) =>
    withRegister(path, scratch, reading, assumptions, claims.reading, async (portfolio) => {
      const layout = { ...portfolio.layout, forms: summary.claims?.forms ?? {}, surveyed: true };
      const reader = new ClaimReader(assumptions, layout, valuationDate);
      for await (const _ of loadedChunks({ portfolio, assumptions, valuationDate }, reader.row)) {
        while (reader.next()) {
          const claim = reader.judge();
          if (typeof claim === 'string') found.excluded++;
          else if (claim instanceof Rejection || repeats.has(reader.row.line)) found.rejected++;
          else {
            found.used++;
            plain.add(claim);
          }
        }
      }
    }),
  );
  const problems = (Object.keys(found) as (keyof typeof found)[]).flatMap((what) =>
    found[what] === claims.counts[what]
      ? []
      : `The claims register has ${found[what]} rows ${what}, and the manifest says ${claims.counts[what]}.`,
  );
  return { reserves: plain.reserves(settings.claims.ibnr), used: found.used, problems };
}
