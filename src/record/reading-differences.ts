import { createHash } from 'node:crypto';
import type { Assumptions } from '../basis/assumptions.js';
import { messageOf } from '../errors.js';
import { inTemporaryFolder } from '../files/disk.js';
import type { Chunk } from '../files/text/text-file.js';
import { CHANGE_NO_RESERVE, COLUMN_NAMES, type Column } from '../portfolio/columns.js';
import { settle, settledLayout } from '../portfolio/forms/settle.js';
import { shownByDates, survey } from '../portfolio/forms/survey.js';
import { type Layout, supplies } from '../portfolio/layout.js';
import { openPortfolio, type Portfolio, READ_CHUNK_BYTES } from '../portfolio/open-portfolio.js';
import { Exclusion, Rejection } from '../portfolio/outcomes.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { usesAnyPremium } from '../portfolio/read-premium.js';
import { isCorrected, RULES } from '../rules.js';
import { archivedPortfolio } from './archive.js';
import { requestOf } from './runs.js';
import type { StoredRun } from './stored-run.js';

const FIRST_BYTES = 128 * 1024;

function readerOver(
  { bytes, start }: Chunk,
  layout: Layout,
  { configuration, valuationDate }: StoredRun,
): PolicyReader {
  const reader = new PolicyReader(configuration.assumptions, layout, valuationDate);
  reader.row.load(bytes, start.line);
  return reader;
}

/** The same text for two readings of a row that give the same figures. */
function outcomeOf(reader: PolicyReader, withPremium: boolean): string {
  const outcome = reader.judge();
  if (outcome instanceof Rejection) return 'rejected';
  if (outcome instanceof Exclusion) return `${outcome.code} ${outcome.date}`;
  const { productBasis, premiumMonths, overdueInstalments, grossPremium, ...fields } = outcome;
  return JSON.stringify([productBasis.number, premiumMonths || outcome.months, withPremium && grossPremium, fields]);
}

function differingRows(then: PolicyReader, today: PolicyReader, withPremium: boolean): number[] {
  const rows: number[] = [];
  while (then.next() && today.next())
    if (outcomeOf(then, withPremium) !== outcomeOf(today, withPremium)) rows.push(then.row.line);
  return rows;
}

/** It is only checked against another column, or no basis uses it. */
function changesNothing(column: Column, then: Layout, assumptions: Assumptions): boolean {
  if (column === 'end_date') return supplies(then, 'term') || supplies(then, 'term_months');
  if (CHANGE_NO_RESERVE.includes(column)) return true;
  if (column === 'birth_date') return supplies(then, 'issue_age');
  const isPremium = column === 'gross_premium' || column === 'modal_premium';
  return isPremium && (!usesAnyPremium(assumptions) || supplies(then, 'gross_premium'));
}

function differences(run: StoredRun): string[] {
  const { settings, assumptions } = run.configuration;
  const afresh = run.portfolio.readAfresh(settings.portfolio, { ...assumptions, rules: RULES });
  const [first] = afresh.chunks(FIRST_BYTES);
  const unsettled = { ...afresh.layout, forms: { ...afresh.layout.forms, ...run.layout.forms } };
  const today = settledLayout(unsettled, settle(unsettled, survey(readerOver(first, unsettled, run))));
  const rows = differingRows(
    readerOver(first, run.layout, run),
    readerOver(first, today, run),
    usesAnyPremium(assumptions),
  );
  if (rows.length === 0 && first.next.offset >= afresh.end) return [];

  const heading = (column: Column): string => `"${today.headers[today.columns[column] ?? -1]}"`;
  const newlyRead = COLUMN_NAMES.filter(
    (column) =>
      column in today.columns &&
      today.columns[column] !== run.layout.columns[column] &&
      !changesNothing(column, run.layout, assumptions),
  );
  const otherMeaning = { term: 'in months', issue_age: 'as the age at the valuation date' };
  const sentences = [
    ...newlyRead.map((column) => `${heading(column)} is read as ${column}.`),
    ...shownByDates(today)
      .filter((column) => today.forms[column])
      .map((column) => `${heading(column)} is read ${otherMeaning[column as keyof typeof otherMeaning]}.`),
  ];
  return sentences.length > 0 || rows.length === 0 ? sentences : [`Row ${rows[0]} is read differently.`];
}

/** A workbook or a packed file is first turned into text, and that may come out otherwise, or be refused as damaged. */
async function isTextUnchanged({ place, portfolio, configuration }: StoredRun): Promise<boolean> {
  if (portfolio.facts.format === 'text' && !portfolio.facts.gzip) return true;
  const path = await archivedPortfolio(place, requestOf(place));
  const hashOf = (opened: Portfolio): string => {
    const hash = createHash('sha256');
    for (const { bytes } of opened.chunks(READ_CHUNK_BYTES)) hash.update(bytes);
    return hash.digest('hex');
  };
  return inTemporaryFolder(async (scratch) => {
    const { settings, assumptions } = configuration;
    const today = await openPortfolio(path, scratch, settings.portfolio, { ...assumptions, rules: RULES });
    try {
      return hashOf(today) === hashOf(portfolio);
    } finally {
      today.close();
    }
  });
}

/** The ways in which today's rules would read a run's portfolio differently, judged from its header and first rows. */
export async function readingDifferences(run: StoredRun): Promise<string[]> {
  if (isCorrected(run.configuration.assumptions.rules, 'portfolio_reading')) return [];
  try {
    return (await isTextUnchanged(run)) ? differences(run) : ['Some cells of its file are read differently.'];
  } catch (error) {
    return [`The portfolio is refused. ${messageOf(error)}`];
  }
}
