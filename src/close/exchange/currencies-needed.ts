import type { CivilDate } from '../../calendar/dates.js';
import { inlineExecutor } from '../../execution/inline-executor.js';
import { SURVEY_NEEDED } from '../../files/forms/form.js';
import { settledLayout } from '../../portfolio/forms/settle.js';
import { type Book, loadedChunks } from '../../portfolio/loaded-chunks.js';
import { READ_CHUNK_BYTES } from '../../portfolio/open-portfolio.js';
import { Exclusion, Rejection } from '../../portfolio/outcomes.js';
import { PolicyReader } from '../../portfolio/policy-reader.js';
import { surveyPortfolio } from '../gather.js';
import { TaskRunner } from '../workers/tasks.js';

type HasRate = (currency: string) => boolean;

/** Looks at the currency column alone, which is all that a sound file of rates costs. */
async function anyRowLacksRate(book: Book, { row, fields }: PolicyReader, hasRate: HasRate): Promise<boolean> {
  for await (const _ of loadedChunks(book, row)) {
    while (row.nextFilled()) {
      const currency = fields.currency.read();
      if (!(currency instanceof Rejection || hasRate(currency.code))) return true;
      if (!('currency' in book.portfolio.layout.columns)) return false;
    }
  }
  return false;
}

/** A policy that is new business and has left is in no total, but it is in the movement. */
function isConverted(reader: PolicyReader, newSince: CivilDate | undefined): boolean {
  const outcome = reader.judge();
  if (!(outcome instanceof Exclusion)) return !(outcome instanceof Rejection);
  if (newSince === undefined) return false;
  const issued = reader.fields.issue_date.read(reader.latestDate);
  const inPeriod = typeof issued === 'number' && issued > newSince && issued <= reader.valuationDate;
  return inPeriod && !(reader.validate() instanceof Rejection);
}

/** The currencies that need a rate and have none, found without valuing a policy. */
export async function currenciesWithoutRate(book: Book, hasRate: HasRate, newSince?: CivilDate): Promise<string[]> {
  const { portfolio, assumptions, valuationDate } = book;
  async function judged(reader: PolicyReader): Promise<string[]> {
    const found = new Set<string>();
    for await (const _ of loadedChunks(book, reader.row)) {
      while (reader.next()) {
        const code = reader.currency?.code;
        if (code && !hasRate(code) && !found.has(code) && isConverted(reader, newSince)) found.add(code);
      }
    }
    return [...found];
  }
  const reader = new PolicyReader(assumptions, portfolio.layout, valuationDate);
  if (!(await anyRowLacksRate(book, reader, hasRate))) return [];
  return judged(reader).catch(async (error) => {
    if (error !== SURVEY_NEEDED) throw error;
    const executor = inlineExecutor(new TaskRunner({ runId: 'rates', valuationDate, assumptions }));
    const settlement = await surveyPortfolio(executor, portfolio, READ_CHUNK_BYTES);
    return judged(new PolicyReader(assumptions, settledLayout(portfolio.layout, settlement), valuationDate));
  });
}
