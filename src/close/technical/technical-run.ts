import { decimalsOf, sumOf, withThousands } from '../../money/money.js';
import type { Layout } from '../../portfolio/layout.js';
import { type Comparisons, comparisonsOf } from '../../record/compared-runs.js';
import {
  asEarlier,
  figuresOfRun,
  type MovementView,
  type RunFigures,
  yearEndRun,
  yearUpTo,
} from '../../record/earlier-runs.js';
import type { Manifest } from '../../record/manifest.js';
import type { FileDigest } from '../../record/run-request.js';
import { convertTechnical } from '../../valuation/reporting/convert-technical.js';
import type { Exchange } from '../../valuation/reporting/converted.js';
import { groupedBy } from '../../valuation/summary/grouped-by.js';
import type { Summary, YearToDate } from '../../valuation/summary/summary.js';
import { yearToDate } from '../../valuation/summary/year-to-date.js';
import {
  type EarlierReserves,
  inOrder,
  isOfPolicies,
  policyLines,
  type TechnicalLine,
  type TechnicalReserves,
} from '../../valuation/technical/technical-lines.js';
import type { Attempt } from '../attempt.js';
import type { ClaimsRun } from './claims-run.js';
import { type Approved, approvedFigures, writeJournal } from './journal-run.js';
import { type OtherReserves, otherReserves, requireAccounts } from './other-reserves.js';

/** What is known of the technical reserves before any policy is valued. */
export interface Prepared {
  readonly previous: RunFigures | undefined;
  readonly approved: Approved;
  readonly claims: (ClaimsRun & { readonly outputs: readonly FileDigest[] }) | undefined;
  readonly others: OtherReserves;
}

export interface Completed {
  readonly summary: Summary;
  readonly comparisons: Comparisons;
  readonly manifest: Pick<Manifest, 'claims' | 'journal'>;
  readonly outputs: readonly FileDigest[];
  readonly warnings: readonly string[];
}

/** Values the claims and reads the adjustments. A fault in them, or a missing account, stops the run here. */
export async function prepareTechnical(attempt: Attempt, layout: Layout): Promise<Prepared> {
  const { out, request, configuration, period } = attempt;
  const { settings } = configuration;
  const previous = await figuresOfRun(out, request.previous_run);
  const approved: Approved = settings.ledger ? await approvedFigures(attempt) : {};
  const claims = settings.claims && (await (await import('./claims-run.js')).closeClaims(attempt, previous));
  const others = await otherReserves(configuration, period, claims);
  requireAccounts(configuration, layout, [
    ...others.lines,
    ...(previous?.technical ?? []),
    ...(approved.figures?.technical ?? []),
    ...(approved.opening?.lines ?? []),
  ]);
  return { previous, approved, claims, others };
}

/** A whole kind that is gone is more often a missing file or setting than a release. */
function droppedWarnings(lines: readonly TechnicalLine[], previous: RunFigures | undefined): string[] {
  const idOf = ({ currency, kind }: TechnicalLine): string => `${kind} in ${currency}`;
  const held = new Set(lines.map(({ kind }) => kind));
  const gone = (previous?.technical ?? []).filter(
    (line) => !isOfPolicies(line) && !held.has(line.kind) && Number(line.gross) !== 0,
  );
  return groupedBy(gone, idOf).map(
    (own) =>
      `The previous run held ${withThousands(sumOf(own.map(({ gross }) => gross)).toFixed())} of ${idOf(own[0])}, and this run holds none.`,
  );
}

async function claimWarnings(
  attempt: Attempt,
  claims: ClaimsRun,
  { reserves }: Summary,
  policiesFile: string,
): Promise<string[]> {
  const { deathsInForce, linesWithoutClaims } = await import('./claims-and-policies.js');
  return [
    ...linesWithoutClaims(claims, reserves, attempt.configuration),
    ...(await deathsInForce(claims.register.tally.deaths, policiesFile)),
  ];
}

/** An earlier run is at the rates that it used. It is left out if a rate of its own is not known. */
function converted(
  lines: readonly TechnicalLine[],
  previous: RunFigures | undefined,
  yearEnd: RunFigures | undefined,
  exchange: Exchange,
  places: number,
): TechnicalReserves {
  const { currency } = exchange;
  const earlier = (run: RunFigures | undefined): EarlierReserves | undefined => {
    const { reporting, valuation_date = '' } = run?.manifest ?? {};
    const rates = {
      [currency]: '1',
      ...(run === previous && exchange.opening_rates),
      ...(reporting?.currency === currency && reporting.rates),
    };
    const isKnown = run?.technical.every((line) => rates[line.currency]);
    return run && isKnown
      ? { valuation_date, lines: convertTechnical(run.technical, currency, rates, places) }
      : undefined;
  };
  return {
    lines: convertTechnical(lines, currency, exchange.rates, places),
    previous: earlier(previous),
    year_end: earlier(yearEnd),
  };
}

/** Adds the technical reserves, the year to date and the journal to the summary of the valued policies. */
export async function completeTechnical(
  attempt: Attempt,
  { previous, approved, claims, others }: Prepared,
  valued: Summary,
  exchange: Exchange | undefined,
  policiesFile: string,
): Promise<Completed> {
  const { out, period, configuration } = attempt;
  const { settings, assumptions } = configuration;
  const lines = inOrder([...policyLines(valued.reserves, assumptions), ...others.lines]);
  const { yearEnd, warnings } = await yearEndRun(out, period, previous);
  const year = async (view: MovementView): Promise<YearToDate | undefined> => {
    const { movement } = view(valued) ?? {};
    const before = movement && (await yearUpTo(out, previous, period.name.slice(0, 4), view));
    return movement && previous && yearToDate(before, previous.manifest.valuation_date, movement);
  };
  const journal = settings.ledger && (await writeJournal(attempt, settings.ledger, lines, previous, approved));
  const reporting = valued.reporting &&
    exchange && {
      ...valued.reporting,
      year_to_date: await year(({ reporting }) => (reporting?.currency === exchange.currency ? reporting : undefined)),
      technical_reserves: converted(
        lines,
        previous,
        yearEnd,
        exchange,
        decimalsOf(assumptions.decimals, exchange.currency),
      ),
    };
  return {
    summary: {
      ...valued,
      reporting,
      year_to_date: await year((summary) => summary),
      technical_reserves: { lines, previous: asEarlier(previous), year_end: asEarlier(yearEnd) },
      claims: claims?.summary,
      journal: journal?.postings,
      posted: journal?.posted,
    },
    comparisons: await comparisonsOf(out, period, previous, yearEnd),
    manifest: { claims: claims?.register.findings, journal: journal?.manifest },
    outputs: [...(claims?.outputs ?? []), ...(journal?.outputs ?? [])],
    warnings: [
      ...warnings,
      ...others.warnings,
      ...(claims ? await claimWarnings(attempt, claims, valued, policiesFile) : []),
      ...droppedWarnings(lines, previous),
      ...(journal?.warnings ?? []),
    ],
  };
}
