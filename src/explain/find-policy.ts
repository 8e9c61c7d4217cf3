import type { Assumptions } from '../basis/assumptions.js';
import { addMonths, type CivilDate, toIso } from '../calendar/dates.js';
import type { Configuration } from '../configuration/configuration.js';
import { type PortfolioOptions, withPortfolio } from '../configuration/configured-portfolio.js';
import { InputError } from '../errors.js';
import { SURVEY_NEEDED } from '../files/forms/form.js';
import { settle, settledLayout } from '../portfolio/forms/settle.js';
import { shownByDates } from '../portfolio/forms/survey.js';
import { surveyWhole } from '../portfolio/forms/survey-whole.js';
import type { Layout } from '../portfolio/layout.js';
import { type Portfolio, READ_CHUNK_BYTES } from '../portfolio/open-portfolio.js';
import { Exclusion, Rejection } from '../portfolio/outcomes.js';
import type { Policy } from '../portfolio/policy.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { type FullValuer, Valuers } from '../valuation/valuers/valuers.js';

export interface FoundPolicy {
  readonly policyId: string;
  readonly coverage: string;
  readonly row: number;
  readonly policy: Policy;
  readonly valuer: FullValuer;
  readonly assumptions: Assumptions;
  readonly valuationDate: CivilDate;
  /** Why a close at that date leaves it out, if it does. */
  readonly exclusion?: Exclusion;
}

interface Wanted {
  readonly policyId: string;
  readonly coverage?: string;
  readonly valuationDate: CivilDate;
}

export function findPolicy(
  configuration: Configuration,
  policyId: string,
  options: PortfolioOptions & { readonly coverage?: string },
): Promise<FoundPolicy> {
  return withPortfolio(configuration, options, (portfolio, { valuationDate }, assumptions) => {
    const wanted = { policyId, coverage: options.coverage, valuationDate };
    try {
      // Other rows may show that a column means something else than this one suggests.
      if (shownByDates(portfolio.layout).length === 0)
        return searchPortfolio(portfolio, portfolio.layout, assumptions, wanted);
    } catch (error) {
      if (error !== SURVEY_NEEDED) throw error;
    }
    const settlement = settle(portfolio.layout, surveyWhole(portfolio, assumptions, valuationDate));
    return searchPortfolio(portfolio, settledLayout(portfolio.layout, settlement), assumptions, wanted);
  });
}

/** A row that is not in force gives its premium and bonus as they were when it left, or will be at issue. */
function statedAtOf({ issueDate, months, statedAt }: Policy, exclusion: Exclusion | undefined): CivilDate {
  if (!exclusion) return statedAt;
  const lastMonth = months > 0 ? addMonths(issueDate, months - 1) : statedAt;
  const date = Math.min(statedAt, lastMonth, exclusion.date || statedAt);
  return date < issueDate ? 0 : date;
}

function refusal(
  { policyId, valuationDate }: Wanted,
  row: number,
  { column, reason }: Rejection,
  exclusion?: Exclusion,
): InputError {
  if (!exclusion) return new InputError(`Policy ${policyId} (row ${row}) cannot be valued. ${column}: ${reason}`);
  return new InputError(
    `Policy ${policyId} holds no reserve at ${toIso(valuationDate)}. ${exclusion.reason} If it were in force, row ${row} could not be valued. ${column}: ${reason}`,
  );
}

/** Without a coverage, the row that has none is meant, or else the policy's only row. */
export function searchPortfolio(
  portfolio: Portfolio,
  layout: Layout,
  assumptions: Assumptions,
  wanted: Wanted,
): FoundPolicy {
  const { policyId, valuationDate } = wanted;
  const reader = new PolicyReader(assumptions, layout, valuationDate);
  const { policy_id: id } = reader.fields;
  const idBytes = Buffer.from(policyId);
  const rows = new Map<string, FoundPolicy | InputError>();
  const key = wanted.coverage ?? '';
  for (const chunk of portfolio.chunks(READ_CHUNK_BYTES)) {
    for (reader.row.load(chunk.bytes, chunk.start.line); !rows.has(key) && reader.next(); ) {
      if (id.bytes[id.end - 1] !== idBytes.at(-1) || id.toString() !== policyId) continue;
      const coverage = reader.fields.coverage.toString();
      if (rows.has(coverage)) continue;
      const [row, judged] = [reader.row.line, reader.judge()];
      const exclusion = judged instanceof Exclusion ? judged : undefined;
      const valid = judged instanceof Exclusion ? reader.validate() : judged;
      const valuer = valid instanceof Rejection ? valid : new Valuers(assumptions.tables, valuationDate).of(valid);
      rows.set(
        coverage,
        valuer instanceof Rejection
          ? refusal(wanted, row, valuer, exclusion)
          : {
              policyId,
              coverage,
              row,
              policy: Object.assign((valid as Policy).copy(), { statedAt: statedAtOf(valid as Policy, exclusion) }),
              valuer,
              assumptions,
              valuationDate,
              exclusion,
            },
      );
    }
    if (rows.has(key)) break;
  }
  const found = rows.get(key) ?? (wanted.coverage === undefined && rows.size === 1 ? [...rows.values()][0] : undefined);
  if (found instanceof InputError) throw found;
  if (found) return found;
  if (rows.size === 0) throw new InputError(`The portfolio has no policy ${policyId}.`);
  throw new InputError(
    `Policy ${policyId} has the coverages ${[...rows.keys()].join(', ')}. Choose one with --coverage.`,
  );
}
