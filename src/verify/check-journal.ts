import { join } from 'node:path';
import { accountsOf } from '../configuration/ledger.js';
import { Money } from '../money/money.js';
import { RUN_FILES } from '../record/manifest.js';
import { readResultCsv } from '../record/result-csv.js';
import type { StoredRun } from '../record/stored-run.js';

const JOURNALS: string[] = [
  RUN_FILES.journal,
  RUN_FILES.correction,
  RUN_FILES.ifrs17_journal,
  RUN_FILES.ifrs17_correction,
];

/** Amounts by name, each of which must come to zero. */
class Balances extends Map<string, Money> {
  post(name: string, amount: Money): void {
    this.set(name, amount.plus(this.get(name) ?? 0));
  }

  open(): string[] {
    return [...this].flatMap(([name, amount]) => (amount.isZero() ? [] : name));
  }
}

/** Each journal must balance, and the period's must move each account by the change in its reserves. Returns what is wrong. */
export async function checkJournal({ place, manifest, summary, configuration }: StoredRun): Promise<string[]> {
  const { ledger } = configuration.settings;
  const [entries, accounts] = [new Balances(), new Balances()];
  for (const file of manifest.outputs.map(({ name }) => name).filter((name) => JOURNALS.includes(name))) {
    for await (const rows of readResultCsv(join(place.directory, file))) {
      for (const { currency, account, debit, credit } of rows) {
        const amount = new Money(debit).minus(credit);
        entries.post(`${file} does not balance in ${currency}.`, amount);
        if (file === RUN_FILES.journal) accounts.post(`${account} in ${currency}`, amount);
      }
    }
  }
  if (!ledger) return entries.open();
  const { lines = [], previous } = summary.technical_reserves ?? {};
  for (const [reserves, sign] of [
    [lines, 1],
    [previous?.lines ?? [], -1],
  ] as const) {
    for (const line of reserves) {
      for (const side of ['gross', 'ceded'] as const) {
        const [balanceSheet, profitOrLoss] = accountsOf(ledger, { ...line, side });
        const credit = new Money(line[side]).times(side === 'gross' ? sign : -sign);
        accounts.post(`${balanceSheet} in ${line.currency}`, credit);
        accounts.post(`${profitOrLoss} in ${line.currency}`, credit.neg());
      }
    }
  }
  return [
    ...entries.open(),
    ...accounts.open().map((account) => `The journal does not move account ${account} by the change in its reserves.`),
  ];
}
