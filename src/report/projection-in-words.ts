import type { YearExpenses } from '../actuarial/projection/assumptions.js';
import type { Basis, Product } from '../basis/assumptions.js';
import type { Fact } from './basis-in-words.js';
import type { Report } from './report.js';

const shares = (report: Report, list: readonly number[]): string =>
  list.map((share) => report.percent(share)).join('; ');

export function projectionInWords(report: Report, { expenses, lapse, margins }: Basis): Fact[] {
  const { say } = report;
  const none = say('None.', 'Tidak ada.');
  const amount = (value: number): string => `${expenses?.currency ?? ''} ${report.inWords(value)}`.trim();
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
    const [sum, premium] = [of_sum_assured, of_premium].map((share) => report.percent(share));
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
    [
      say('Lapses', 'Pembatalan'),
      lapse
        ? `${say('By policy year, the last going on', 'Per tahun polis, yang terakhir berlanjut')}: ${shares(report, lapse)}.`
        : none,
    ],
    [
      say('Order each month', 'Urutan tiap bulan'),
      say(
        'Expenses and premiums; deaths, uniform over the year; survival payments; lapses.',
        'Biaya dan premi; kematian, merata sepanjang tahun; manfaat hidup; pembatalan.',
      ),
    ],
    [
      say('Margins', 'Marjin'),
      margins
        ? say(
            `Mortality ${mortality} heavier (lighter for annuities and pure endowments); lapse rates changed by ${lapses}; expenses ${costs} higher; interest less ${interest}.`,
            `Mortalita ${mortality} lebih tinggi (lebih rendah untuk anuitas dan dwiguna murni); tingkat pembatalan diubah ${lapses}; biaya ${costs} lebih tinggi; bunga dikurangi ${interest}.`,
          )
        : none,
    ],
  ];
}

/** What a product adds to its kind of cover. */
export function designInWords(report: Report, product: Product): string[] {
  const { say } = report;
  const {
    death_benefits,
    survival_benefits,
    maturity_benefit,
    return_of_premium,
    loan_rate,
    surrender_values: scales,
  } = product;
  const byKey = (entries: [string, string][]): string => entries.map(([key, words]) => `${key}: ${words}`).join(' | ');
  const refunds = {
    death: say('on death', 'saat meninggal'),
    maturity: say('at maturity', 'saat jatuh tempo'),
    death_or_maturity: say('on death or at maturity', 'saat meninggal atau jatuh tempo'),
  };
  const { payments_a_year: parts = 1, deferment_years: wait = 0, guaranteed_years: sure = 0 } = product;
  const arrears = product.paid === 'in_arrears';
  return [
    death_benefits &&
      `${say('Death benefit by year', 'Manfaat meninggal per tahun')}: ${shares(report, death_benefits)}.`,
    survival_benefits &&
      `${say('Paid on survival to year', 'Dana tahapan pada tahun')} ${byKey(Object.entries(survival_benefits).map(([year, share]) => [year, report.percent(share)]))}.`,
    maturity_benefit !== undefined && `${say('At maturity', 'Saat jatuh tempo')}: ${report.percent(maturity_benefit)}.`,
    return_of_premium && `${say('Premiums are returned', 'Premi dikembalikan')} ${refunds[return_of_premium]}.`,
    loan_rate !== undefined &&
      `${say('Loan rate, unless the policy gives one', 'Bunga pinjaman, kecuali ditentukan polis')}: ${report.percent(loan_rate)}.`,
    product.renewable &&
      say(
        'The cover renews for its term while it is in force.',
        'Pertanggungan diperpanjang untuk masa yang sama selama polis aktif.',
      ),
    product.decreases === 'yearly' && say('The cover falls once a year.', 'Manfaat turun setahun sekali.'),
    product.benefit === 'annuity' &&
      say(
        `Payments a year: ${parts}, in ${arrears ? 'arrears' : 'advance'}; deferred ${wait} years unless the policy says otherwise; guaranteed ${sure} years.`,
        `Pembayaran per tahun: ${parts}, di ${arrears ? 'akhir' : 'awal'} periode; ditunda ${wait} tahun kecuali ditentukan polis; dijamin ${sure} tahun.`,
      ),
    scales &&
      `${say('Surrender values by year', 'Nilai tebus per tahun')}: ${Array.isArray(scales) ? shares(report, scales) : byKey(Object.entries(scales).map(([term, scale]) => [term, shares(report, scale)]))}.`,
  ].filter((words) => typeof words === 'string');
}
