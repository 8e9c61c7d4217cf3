import { join } from 'node:path';
import type { Assumptions } from '../../basis/assumptions.js';
import { type CivilDate, fromIso, monthIndex } from '../../calendar/dates.js';
import { claimsReserves } from '../../claims/claims-reserves.js';
import type { ClaimsSummary } from '../../claims/claims-summary.js';
import type { EarlierClaims } from '../../claims/ibnr/run-off.js';
import { CLAIM_LIST_NAMES, CLAIM_LISTS } from '../../claims/register/claim-lists.js';
import type { HeldClaims } from '../../claims/register/claim-tally.js';
import { IdBatch, IdSet, keyFrom } from '../../claims/register/id-set.js';
import {
  asRegister,
  type ListWriter,
  type ReadRegister,
  readRegister,
  withRegister,
} from '../../claims/register/read-register.js';
import { ofRegister } from '../../claims/register/register-kind.js';
import type { ClaimsSettings } from '../../configuration/portfolio-schema.js';
import { makeFolder } from '../../files/disk.js';
import { HashedFile } from '../../files/hashed-file.js';
import { sha256IfThere } from '../../files/hashes.js';
import type { ServerForms } from '../../files/postgres/query-csv.js';
import { serverWarnings } from '../../portfolio/server-warnings.js';
import type { RunFigures } from '../../record/earlier-runs.js';
import { RUN_FILES } from '../../record/manifest.js';
import { readResultCsv } from '../../record/result-csv.js';
import type { FileDigest } from '../../record/run-request.js';
import { archiveSource } from '../archive-source.js';
import type { Attempt } from '../attempt.js';

export interface ClaimsRun {
  readonly register: ReadRegister;
  readonly summary: ClaimsSummary;
  readonly warnings: readonly string[];
}

/** A copy of the register, and all that it takes to read it. */
export interface ClaimsInput {
  readonly path: string;
  readonly scratch: string;
  readonly settings: ClaimsSettings;
  readonly assumptions: Assumptions;
  readonly valuationDate: CivilDate;
  readonly serverForms?: ServerForms;
  readonly signal?: AbortSignal;
}

type Opening = HeldClaims & EarlierClaims;

/** Undefined unless the previous run had claims, and its list of them is as it wrote it. */
async function openingClaims({ place, manifest, summary }: RunFigures): Promise<Opening | undefined> {
  const path = join(place.directory, RUN_FILES.outstanding_claims);
  const recorded = manifest.outputs.find(({ name }) => name === RUN_FILES.outstanding_claims)?.sha256;
  if (!summary.claims || (await sha256IfThere(path)) !== recorded) return undefined;
  const ids = new IdSet(summary.claims.outstanding.reduce((count, { claims }) => count + claims, 0));
  const batch = new IdBatch();
  for await (const rows of readResultCsv(path, ['claim_id'])) {
    for (const { claim_id } of rows) batch.push(1, keyFrom(claim_id));
    ids.add(batch);
  }
  const date = fromIso(manifest.valuation_date);
  return { date, ids, month: monthIndex(date), summary: summary.claims };
}

export async function valueClaims(input: ClaimsInput, opening?: Opening, writer?: ListWriter): Promise<ClaimsRun> {
  const { path, scratch, settings, assumptions, valuationDate, signal } = input;
  const register = await withRegister(path, scratch, settings, assumptions, undefined, (portfolio) =>
    readRegister({ portfolio, assumptions, valuationDate, signal }, opening, writer),
  );
  const { summary, warnings } = claimsReserves(register, settings.ibnr, assumptions, valuationDate, opening);
  const ofReading = [...serverWarnings(input.serverForms, register.layout), ...register.warnings];
  return {
    register,
    summary,
    warnings: [...ofReading.map((warning) => `Claims register: ${ofRegister(warning)}`), ...warnings],
  };
}

/** Archives the run's register, values it, and writes its lists under their working names. */
export async function closeClaims(
  attempt: Attempt,
  previous: RunFigures | undefined,
): Promise<ClaimsRun & { outputs: FileDigest[] }> {
  const { configuration, period, signal } = attempt;
  const copies: HashedFile[] = [];
  const scratch = join(attempt.work, 'claims');
  makeFolder(scratch);
  const files = CLAIM_LIST_NAMES.map((list) => ({ list, file: new HashedFile(attempt.working(RUN_FILES[list])) }));
  const opened = (): HashedFile[] => [...copies, ...files.map(({ file }) => file)];
  const writer: ListWriter = {
    restart() {
      for (const { list, file } of files) file.empty().append(Buffer.from(`${CLAIM_LISTS[list]}\n`));
    },
    take(lists) {
      for (const { list, file } of files) file.append(lists[list].written());
    },
  };
  try {
    const path = await asRegister(() => archiveSource(attempt, 'claims', copies));
    const input = {
      path,
      scratch,
      settings: configuration.settings.claims as ClaimsSettings,
      assumptions: configuration.assumptions,
      valuationDate: period.valuationDate,
      serverForms: attempt.request.claims_server_forms,
      signal,
    };
    const run = await valueClaims(input, previous && (await openingClaims(previous)), writer);
    await Promise.all(opened().map((file) => file.flush()));
    return { ...run, outputs: files.map(({ list, file }) => ({ name: RUN_FILES[list], sha256: file.digest() })) };
  } finally {
    for (const file of opened()) file.close();
  }
}
