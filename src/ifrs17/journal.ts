import { COVERAGE_LINES, type GroupResults } from '../actuarial/ifrs17/disclosures.js';
import type { Account, Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { csvText } from '../files/text/csv-writer.js';
import { type Decimals, decimalsOf, fixed, Money, placesIn, sumOf } from '../money/money.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import type { JournalEntry } from '../valuation/technical/journal.js';
import type { BookResults } from './book.js';
import type { PortfolioResults } from './state.js';

/** One line of the journal. A debit is above zero, and a credit below. */
export interface Ifrs17Posting {
  readonly currency: string;
  readonly portfolio: string;
  /** A line of paragraph 100's table; or `oci`, `rounding` or `transition`. */
  readonly line: string;
  readonly account: string;
  readonly amount: string;
}

type Row = GroupResults['p100']['opening'];
type Entry = readonly [line: string, debited: Account, credited: Account, amount: string];

const BALANCES = {
  remaining_coverage: (row: Row) => row.coverage,
  loss_component: (row: Row) => row.loss,
  incurred_claims: (row: Row) => row.incurred_pv + row.incurred_risk,
} as const;
const BALANCE_ACCOUNTS = Object.keys(BALANCES) as (keyof typeof BALANCES)[];

/** What a rise in the liability is debited to. An investment component only moves from one liability to another. */
const DEBITED: Record<(typeof COVERAGE_LINES)[number], Account> = {
  revenue: 'revenue',
  incurred: 'service_expenses',
  amortisation: 'service_expenses',
  past_service: 'service_expenses',
  losses: 'service_expenses',
  investment: 'remaining_coverage',
  finance: 'finance_expenses',
  premiums: 'cash',
  acquisition_paid: 'cash',
  claims_paid: 'cash',
};

function movementEntries({ p100, statement }: GroupResults, money: (amount: number) => string): Entry[] {
  const lines = COVERAGE_LINES.flatMap((line) =>
    BALANCE_ACCOUNTS.map((account): Entry => [line, DEBITED[line], account, money(BALANCES[account](p100[line]))]),
  );
  // Each balance moves by exactly the change in its rounded figure.
  const rounding = BALANCE_ACCOUNTS.map((account): Entry => {
    const change = new Money(money(BALANCES[account](p100.closing))).minus(money(BALANCES[account](p100.opening)));
    const [debits, credits] = [1, 2].map((side) =>
      sumOf(lines.flatMap((own) => (own[side] === account ? own[3] : []))),
    );
    return ['rounding', 'finance_expenses', account, change.minus(credits).plus(debits).toFixed()];
  });
  return [...lines, ['oci', 'oci', 'finance_expenses', money(statement.oci_expenses)], ...rounding];
}

function transitionEntries({ p100, closing }: GroupResults, money: (amount: number) => string): Entry[] {
  return [
    ...BALANCE_ACCOUNTS.map(
      (account): Entry => ['transition', 'equity', account, money(BALANCES[account](p100.closing))],
    ),
    ['transition', 'oci', 'equity', money(closing.oci)],
  ];
}

/** The narrowest entry of `ledger.ifrs17` gives an account. Failing one, its name stands in its place. */
function accountOf({ ledger }: Ifrs17Settings, { portfolio, model }: PortfolioResults, account: Account): string {
  const own = ledger?.portfolios?.[portfolio]?.[account];
  if (model !== 'held') return own ?? ledger?.[account] ?? account;
  // Reinsurance held is never netted with contracts issued (78, 82).
  const isShared = account === 'cash' || account === 'equity';
  return own ?? ledger?.held?.[account] ?? (isShared ? (ledger?.[account] ?? account) : `held.${account}`);
}

/** `after` less `before`, with like lines added up and those of nothing left out. */
export function postingsLess(after: readonly Ifrs17Posting[], before: readonly Ifrs17Posting[]): Ifrs17Posting[] {
  const all = [
    ...after,
    ...before.map((own) => ({ ...own, amount: fixed(new Money(own.amount).neg(), placesIn(own.amount)) })),
  ];
  return groupedBy(all, ({ currency, portfolio, line, account }) => [currency, portfolio, line, account].join('\0'))
    .map((own) => ({
      ...own[0],
      amount: fixed(sumOf(own.map(({ amount }) => amount)), Math.max(...own.map(({ amount }) => placesIn(amount)))),
    }))
    .filter(({ amount }) => Number(amount) !== 0);
}

/** What the close adds to the ledger. Under `year_to_date`, that is the year so far less what the close before had. */
export function postingsOf(settings: Ifrs17Settings, results: BookResults, decimals: Decimals): Ifrs17Posting[] {
  const entriesOf = results.from === results.period ? transitionEntries : movementEntries;
  const [now, earlier] = [results.portfolios, results.earlier?.portfolios ?? []].map((portfolios) =>
    portfolios.flatMap((own) => {
      const { currency, portfolio } = own;
      const places = decimalsOf(decimals, currency);
      const sign = own.model === 'held' ? -1 : 1;
      return entriesOf(own.results, (amount) => fixed(sign * amount, places)).flatMap(
        ([line, debited, credited, amount]) => [
          { currency, portfolio, line, account: accountOf(settings, own, debited), amount: fixed(amount, places) },
          {
            currency,
            portfolio,
            line,
            account: accountOf(settings, own, credited),
            amount: fixed(new Money(amount).neg(), places),
          },
        ],
      );
    }),
  );
  return postingsLess(now, earlier);
}

const COLUMNS = 'run_id,date,entry,from_run,currency,portfolio,line,account,debit,credit,rests_on';

export function journalCsv(
  head: JournalEntry & { readonly run_id: string; readonly date: string; readonly isActual: boolean },
  postings: readonly Ifrs17Posting[],
): string {
  const rows = postings.map(({ currency, portfolio, line, account, amount }) => {
    const [size, zero] = [amount.replace('-', ''), fixed(0, placesIn(amount))];
    const texts = [head.run_id, head.date, head.entry, head.from_run ?? '', currency, portfolio, line, account];
    return [
      ...texts.map(csvText),
      ...(Number(amount) > 0 ? [size, zero] : [zero, size]),
      head.isActual ? 'actual' : 'expected',
    ];
  });
  return `${[COLUMNS, ...rows].join('\n')}\n`;
}
