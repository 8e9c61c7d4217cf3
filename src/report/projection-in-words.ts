import type { YearExpenses } from '../actuarial/projection/assumptions.js';
import type { RateTable } from '../actuarial/rates/rate-table.js';
import type { Basis } from '../basis/assumptions.js';
import type { Fact } from './basis-in-words.js';
import { amountsInWords, ratesInWords } from './rates-in-words.js';
import type { Report } from './report.js';

/** The assumptions that only some books have. */
function furtherFacts(report: Report, basis: Basis): Fact[] {
  const { say } = report;
  const fact = (label: string, table: RateTable | undefined, after: string): Fact[] =>
    table === undefined ? [] : [[label, `${ratesInWords(report, table)}${after}.`]];
  return [
    ...fact(
      say('Commission', 'Komisi'),
      basis.commission,
      say(' of each premium, with no margin', ' dari setiap premi, tanpa marjin'),
    ),
    ...fact(
      say('Claims inflation', 'Inflasi klaim'),
      basis.claims_inflation,
      say(' at each anniversary after the valuation date', ' pada setiap ulang tahun polis setelah tanggal valuasi'),
    ),
    ...fact(
      say('Fund growth', 'Pertumbuhan dana'),
      basis.fund_growth,
      say(' a year before fees, with no margin', ' per tahun sebelum biaya, tanpa marjin'),
    ),
    ...fact(say('Unit-linked premiums received', 'Premi PAYDI yang diterima'), basis.premiums_received, ''),
  ];
}

export function projectionInWords(report: Report, basis: Basis): Fact[] {
  const { expenses, lapse, margins } = basis;
  const { say } = report;
  const none = say('None.', 'Tidak ada.');
  const amount = (table: RateTable): string => amountsInWords(report, table, expenses?.currency);
  const monthly = expenses?.timing === 'monthly';
  const when = monthly ? say('a year', 'per tahun') : say('at the start of the year', 'pada awal tahun');
  const timing: Fact = [
    say('Timing of expenses', 'Waktu biaya'),
    say(
      "A twelfth of the renewal amounts at the start of each month, and the first year's excess over them at issue.",
      'Seperduabelas biaya lanjutan pada awal setiap bulan, dan kelebihan biaya tahun pertama saat polis terbit.',
    ),
  ];
  const year = ({ per_policy, of_sum_assured, of_premium }: YearExpenses): string => {
    const [sum, premium] = [of_sum_assured, of_premium].map((shares) => ratesInWords(report, shares));
    return say(
      `${amount(per_policy)} a policy and ${sum} of the sum assured ${when}, and ${premium} of each premium.`,
      `${amount(per_policy)} per polis dan ${sum} dari uang pertanggungan ${when}, serta ${premium} dari setiap premi.`,
    );
  };
  const [mortality, lapses, costs, interest] = [
    margins?.mortality,
    margins?.lapse,
    margins?.expenses,
    margins?.interest,
  ].map((share) => report.percent(share ?? 0));
  const morbidity = margins?.morbidity ? report.percent(margins.morbidity) : '';
  const expenseFacts: Fact[] = expenses
    ? [
        [say('First-year expenses', 'Biaya tahun pertama'), year(expenses.first_year)],
        [say('Renewal expenses', 'Biaya lanjutan'), year(expenses.renewal)],
        ...(monthly ? [timing] : []),
        [say('Claim expense', 'Biaya klaim'), `${amount(expenses.per_claim)}.`],
        [
          say('Expense inflation', 'Inflasi biaya'),
          `${report.percent(expenses.inflation)} ${say('at each anniversary after the valuation date', 'pada setiap ulang tahun polis setelah tanggal valuasi')}.`,
        ],
      ]
    : [[say('Expenses', 'Biaya'), none]];
  return [
    ...expenseFacts,
    [say('Lapses', 'Pembatalan'), lapse === undefined ? none : `${ratesInWords(report, lapse)}.`],
    ...furtherFacts(report, basis),
    [
      say('Order each month', 'Urutan tiap bulan'),
      say(
        'Expenses and premiums; deaths, uniform over the year; any diagnoses and claim costs; survival payments; lapses.',
        'Biaya dan premi; kematian, merata sepanjang tahun; diagnosis dan biaya klaim, jika ada; manfaat hidup; pembatalan.',
      ),
    ],
    [
      say('Margins', 'Marjin'),
      margins
        ? say(
            `Mortality ${mortality} heavier (lighter for cover that pays nothing on death); ${morbidity && `morbidity ${morbidity} higher; `}lapse rates changed by ${lapses}; expenses ${costs} higher; interest less ${interest}.`,
            `Mortalita ${mortality} lebih tinggi (lebih rendah untuk pertanggungan tanpa manfaat meninggal); ${morbidity && `morbiditas ${morbidity} lebih tinggi; `}tingkat pembatalan diubah ${lapses}; biaya ${costs} lebih tinggi; bunga dikurangi ${interest}.`,
          )
        : none,
    ],
  ];
}
