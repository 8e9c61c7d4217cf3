import { isUnitLinked } from '../actuarial/products/index.js';
import { goesByTerm, surrenderForm, surrenderRates } from '../actuarial/products/surrender-values.js';
import type { RateTable } from '../actuarial/rates/rate-table.js';
import type { Product } from '../basis/assumptions.js';
import { amountsInWords, ratesInWords } from './rates-in-words.js';
import type { Report } from './report.js';

const byKey = (entries: [string, string][]): string => entries.map(([key, words]) => `${key}: ${words}`).join(' | ');

function stated(report: Report, label: string, table: RateTable | undefined): string | false {
  return table !== undefined && `${label}: ${ratesInWords(report, table)}.`;
}

function surrenderInWords(report: Report, product: Product): string | false {
  const { say } = report;
  const { surrender_values: values, surrenderBasis } = product;
  if (values === undefined) return false;
  const of = {
    share_of_sum: say('the sum assured and any bonuses', 'uang pertanggungan dan bonus'),
    share_of_premiums: say('the premiums paid', 'premi yang telah dibayar'),
    share_of_reserve: say(
      `the reserve on basis ${surrenderBasis?.name}`,
      `cadangan pada basis ${surrenderBasis?.name}`,
    ),
    unexpired_premium: say('the unexpired premium', 'premi untuk sisa masa asuransi'),
  };
  const label = `${say('Surrender values, as a share of', 'Nilai tebus, sebagai bagian dari')} ${of[surrenderForm(product)]}`;
  if (!goesByTerm(product)) return stated(report, label, surrenderRates(product, 0));
  const scales = Object.entries(values).map(([term, scale]): [string, string] => [term, ratesInWords(report, scale)]);
  return `${label}, ${say('by term', 'menurut masa asuransi')} ${byKey(scales)}.`;
}

function fundInWords(report: Report, product: Product): (string | false)[] {
  const { say } = report;
  const { allocation = 1, fees: { per_policy = 0, of_fund = 0 } = {}, cost_of_insurance = 0 } = product;
  return [
    stated(report, say('Allocation', 'Alokasi'), allocation),
    `${say('Yearly fee a policy', 'Biaya tahunan per polis')}: ${amountsInWords(report, per_policy, product.currency)}.`,
    stated(report, say('Yearly fee on the fund', 'Biaya tahunan atas dana'), of_fund),
    stated(report, say('Cost of insurance', 'Biaya asuransi'), cost_of_insurance),
    product.death_benefit === 'greater_of'
      ? say(
          'A death is paid the greater of the sum assured and the fund.',
          'Manfaat meninggal adalah yang lebih besar dari uang pertanggungan dan dana.',
        )
      : say(
          'A death is paid the sum assured and the fund.',
          'Manfaat meninggal adalah uang pertanggungan ditambah dana.',
        ),
    stated(report, say('Surrender charge', 'Biaya penebusan'), product.surrender_charge),
    stated(report, say('Guaranteed at maturity', 'Dijamin saat jatuh tempo'), product.maturity_guarantee),
    fundLimits(report),
  ];
}

export function fundLimits({ say }: Report): string {
  return say(
    'A unit fund grows at one stated rate, so a guarantee has no time value. Withdrawals and top-ups are not projected.',
    'Dana unit tumbuh pada satu tingkat yang ditetapkan, sehingga jaminan tidak memiliki nilai waktu. Penarikan dan top-up tidak diproyeksikan.',
  );
}

function treatyInWords(report: Report, { reinsurance, currency }: Product): string | false {
  if (!reinsurance) return false;
  const [share, retention, rates] = [
    report.percent(reinsurance.share),
    amountsInWords(report, reinsurance.retention, currency),
    ratesInWords(report, reinsurance.rates),
  ];
  return report.say(
    `Reinsured: ${share} of the death benefit above ${retention}, at yearly rates of ${rates}.`,
    `Reasuransi: ${share} dari manfaat meninggal di atas ${retention}, dengan tarif tahunan ${rates}.`,
  );
}

/** What a product adds to its kind of cover. */
export function designInWords(report: Report, product: Product): string[] {
  const { say } = report;
  const { survival_benefits, maturity_benefit, return_of_premium, loan_rate, premium_rates } = product;
  const refunds = {
    death: say('on death', 'saat meninggal'),
    maturity: say('at maturity', 'saat jatuh tempo'),
    death_or_maturity: say('on death or at maturity', 'saat meninggal atau jatuh tempo'),
  };
  const { payments_a_year: parts = 1, deferment_years: wait = 0, guaranteed_years: sure = 0 } = product;
  const arrears = product.paid === 'in_arrears';
  return [
    stated(report, say('Death benefit', 'Manfaat meninggal'), product.death_benefits),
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
    surrenderInWords(report, product),
    stated(report, say('Incidence of diagnoses', 'Tingkat kejadian diagnosis'), product.incidence),
    stated(report, say('Yearly claim cost', 'Biaya klaim tahunan'), product.claim_rates),
    premium_rates !== undefined &&
      `${say('Later premiums are in proportion to', 'Premi berikutnya sebanding dengan')} ${ratesInWords(report, premium_rates, (rate) => report.inWords(rate))}.`,
    stated(
      report,
      say('Yearly bonus, on a gross premium basis', 'Bonus tahunan, pada basis premi bruto'),
      product.bonus_rate,
    ),
    ...(isUnitLinked(product) ? fundInWords(report, product) : []),
    treatyInWords(report, product),
  ].filter((words) => typeof words === 'string');
}
