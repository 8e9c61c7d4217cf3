import { accountsOf, type Ledger, SIDES, type Side, type SideKey } from '../../configuration/ledger.js';
import { squashed } from '../../files/forms/form.js';
import { csvText } from '../../files/text/csv-writer.js';
import { fixed, Money, placesIn, sumOf } from '../../money/money.js';
import { groupedBy } from '../summary/grouped-by.js';
import { inOrder, type TechnicalLine } from './technical-lines.js';

/** One line of a journal. A debit is above zero, and a credit below. */
export interface Posting extends SideKey {
  readonly currency: string;
  readonly product?: string;
  readonly account: string;
  readonly amount: string;
}

export interface JournalEntry {
  /** `opening_balance` sets up the whole reserve, where there is no previous run. */
  readonly entry: 'change' | 'opening_balance' | 'correction';
  /** The run whose figures the ledger is taken to hold. */
  readonly from_run?: string;
}

/** All that the ledger has been given for one close, and the opening that this starts from. */
export interface Posted {
  readonly from_run?: string;
  readonly from_date?: string;
  readonly postings: readonly Posting[];
}

const SIDE_NAMES = Object.keys(SIDES) as Side[];

/** Each side of these lines that holds anything. */
export function sidesOf(lines: readonly TechnicalLine[]): (TechnicalLine & SideKey)[] {
  return lines.flatMap((line) => SIDE_NAMES.flatMap((side) => (Number(line[side]) === 0 ? [] : { ...line, side })));
}

const negated = (amount: string): string => fixed(new Money(amount).neg(), placesIn(amount));

/** What would set these reserves up from nothing. A gross reserve is a credit, and the reinsurer's share a debit. */
export function balancesOf(ledger: Ledger, lines: readonly TechnicalLine[]): Posting[] {
  return sidesOf(lines).flatMap(({ currency, kind, line, product, name, side, ...amounts }) => {
    const key = { currency, kind, line, product, name, side };
    const [balanceSheet, profitOrLoss] = accountsOf(ledger, key) as string[];
    const [debited, credited] = side === 'gross' ? [profitOrLoss, balanceSheet] : [balanceSheet, profitOrLoss];
    return [
      { ...key, account: debited, amount: amounts[side] },
      { ...key, account: credited, amount: negated(amounts[side]) },
    ];
  });
}

/** What takes a ledger that holds `before` to one that holds `after`. */
export function difference(after: readonly Posting[], before: readonly Posting[]): Posting[] {
  const all = [...after, ...before.map((posting) => ({ ...posting, amount: negated(posting.amount) }))];
  const idOf = ({ currency, kind, line, product, name = '', side, account }: Posting): string =>
    [currency, kind, line, product, squashed(name), side, account].join('\0');
  const postings = groupedBy(all, idOf).map((own) => {
    const places = Math.max(...own.map(({ amount }) => placesIn(amount)));
    return { ...own[0], amount: fixed(sumOf(own.map(({ amount }) => amount)), places) };
  });
  return inOrder(postings.filter(({ amount }) => Number(amount) !== 0));
}

const COLUMNS = 'run_id,date,entry,from_run,currency,kind,line,product,side,account,debit,credit';

export function journalCsv(
  runId: string,
  date: string,
  { entry, from_run = '' }: JournalEntry,
  postings: readonly Posting[],
): string {
  const rows = postings.map(({ currency, kind, line, product, name, side, account, amount }) => {
    const [size, zero] = [amount.replace('-', ''), fixed(0, placesIn(amount))];
    const texts = [runId, date, entry, from_run, currency, kind, line, product ?? name ?? '', side, account];
    return [...texts.map(csvText), ...(Number(amount) > 0 ? [size, zero] : [zero, size])].join(',');
  });
  return `${[COLUMNS, ...rows].join('\n')}\n`;
}
