import type { Assumptions } from '../../basis/assumptions.js';
import { InputError } from '../../errors.js';
import { type AnyColumn, CLAIM_COLUMN_NAMES, type ClaimColumn } from '../../portfolio/columns.js';
import { type FileKind, saidOf } from '../../portfolio/file-kind.js';
import { checkAmountUnits, isScaled, SCALE_ADVICE } from '../../portfolio/header/amount-units.js';
import type { Header } from '../../portfolio/header/find-header.js';
import type { FirstRows } from '../../portfolio/header/first-rows.js';
import {
  type Mapping,
  matchedBy,
  refuseOtherCurrency,
  sureColumns,
  titleCurrencyWarning,
} from '../../portfolio/header/map-columns.js';
import { headingsInWords } from '../../portfolio/header/missing-columns.js';
import {
  indexed,
  isDismissed,
  keyOf,
  type Match,
  PLAIN_UNIT,
  RANKS,
  usualMatch,
} from '../../portfolio/header/names.js';
import { type ReadingSettings, supplies } from '../../portfolio/layout.js';
import { unreadWarning } from './unread-columns.js';

/** The usual headings, and after `|` those that count only if there is no better one. */
const HEADINGS = indexed<ClaimColumn>(
  {
    claim_id:
      'claim no, claim number, claim num, claim ref, claim reference, no klaim, nomor klaim, nomer klaim, id klaim, ' +
      'kode klaim | id, no register, nomor register',
    incurred_date:
      'date incurred, incurred on, loss date, date of loss, event date, date of event, occurrence date, date of occurrence, ' +
      'tanggal kejadian, tanggal risiko, tanggal resiko | accident date, death date, date of death, tanggal meninggal',
    reported_date:
      'date reported, reported on, report date, notified date, date notified, notification date, tanggal lapor, ' +
      'tanggal dilaporkan, tanggal pelaporan | received date, date received, tanggal laporan, tanggal pengajuan, tanggal terima',
    amount:
      'claim amount, claim amt, incurred amount, amount incurred, total incurred, nilai klaim, jumlah klaim, besar klaim, ' +
      'nominal klaim | estimate, claim estimate, estimasi klaim, nilai, jumlah, nominal',
    paid_amount:
      'amount paid, paid amt, claim paid, total paid, jumlah dibayar, nilai dibayar, klaim dibayar, jumlah bayar, ' +
      'nilai bayar, jumlah pembayaran, nilai pembayaran | paid, dibayar, payment amount',
    paid_date:
      'date paid, paid on, payment date, settlement date, tanggal bayar, tanggal dibayar, tanggal pembayaran |',
    declined_date:
      'date declined, declined on, decline date, rejected date, rejection date, denied date, tanggal tolak, ' +
      'tanggal ditolak, tanggal penolakan |',
    claim_type: 'type of claim, jenis klaim, tipe klaim |',
    claim_status: 'status klaim | status',
  },
  [RANKS.own, RANKS.usual, RANKS.loose],
);

const REQUIRED: readonly ClaimColumn[] = ['claim_id', 'product', 'incurred_date', 'reported_date', 'amount'];

function matchOf(heading: string): Match<ClaimColumn> | undefined {
  const key = keyOf(heading);
  const own = HEADINGS.get(key) ?? HEADINGS.get(key.replace(PLAIN_UNIT, ''));
  const shared = usualMatch(heading) as Match<AnyColumn> | undefined;
  return (
    own ?? (CLAIM_COLUMN_NAMES.some((column) => column === shared?.column) ? (shared as Match<ClaimColumn>) : undefined)
  );
}

const missing: FileKind['missing'] = (known, { defaults }) =>
  REQUIRED.filter((column) => !known.includes(column) && !defaults?.[column]);

function mapColumns(header: Header, rows: FirstRows, settings: ReadingSettings, assumptions: Assumptions): Mapping {
  const { headers, titles } = header;
  const columns = sureColumns(headers, matchedBy(matchOf, headers, settings), settings);
  const has = (column: ClaimColumn): boolean => supplies({ ...settings, columns }, column);
  const taken = Object.values(columns);
  const ignored = headers.filter((heading, at) => heading && !taken.includes(at) && !isDismissed(heading, settings));
  const scaled = ignored.find((heading) => isScaled(heading) && matchOf(heading.replace(/\(.*\)/, '')));
  if (scaled) throw new InputError(`"${scaled}" suggests that amounts are not in whole units. ${SCALE_ADVICE}`);
  const lacking = missing(Object.keys(columns) as AnyColumn[], settings);
  if (lacking.length > 0) {
    throw new InputError(
      `The portfolio has no column for ${lacking.join(', ')}. Name the heading under portfolio.columns.${lacking[0]}. ${headingsInWords(headers)}`,
    );
  }
  for (const column of ['amount', 'paid_amount'] as const)
    refuseOtherCurrency(column, headers, columns, settings, assumptions);
  const paid = rows.filled(columns.paid_amount);
  if (!settings.columns?.paid_amount && paid.includes('1') && paid.every((cell) => /^[01]$/.test(cell))) {
    throw new InputError(
      `"${headers[columns.paid_amount ?? -1]}" holds only 0 and 1, so it may be a flag. If it is an amount, name it under portfolio.columns.paid_amount. If not, give each paid claim a paid_date.`,
    );
  }
  const warnings = [
    ...checkAmountUnits(header, columns, settings, assumptions),
    ...titleCurrencyWarning(titles, columns, settings, assumptions),
    ...ignored.flatMap((heading) =>
      unreadWarning(heading, matchOf(heading)?.column, rows.filled(headers.indexOf(heading)), has),
    ),
    ...(has('paid_amount') || has('paid_date')
      ? []
      : ['It has neither paid_amount nor paid_date, so every claim is held as outstanding in full.']),
  ];
  return { columns, presumed: [], vague: [], watches: [], warnings };
}

export const REGISTER: FileKind = {
  name: 'claims register',
  rows: 'claims',
  columns: CLAIM_COLUMN_NAMES,
  id: 'claim_id',
  amount: 'amount',
  amountInWords: 'an amount',
  details: ['incurred_date', 'reported_date'],
  matchHeadings: (headers, settings) => matchedBy(matchOf, headers, settings),
  missing,
  mapColumns,
};

/** The portfolio reader's message, said of the register and its settings. */
export const ofRegister = (message: string): string =>
  saidOf(REGISTER.name, 'claims', message)
    .replace('the policy is in', 'the claim is in')
    .replace('the policies are valued', 'the claims are taken')
    .replace('{ sum_assured: 1000000, gross_premium: 1 }', '{ amount: 1000000, paid_amount: 1 }');
