import type { COMPONENT_LINES, COVERAGE_LINES, REVENUE_LINES } from '../../actuarial/ifrs17/disclosures.js';
import type { Model } from '../../actuarial/ifrs17/group.js';
import type { Say } from '../report.js';

export const modelName = (say: Say, model: Model): string =>
  ({
    general: say('General model', 'Model umum'),
    paa: say('Premium allocation approach', 'Pendekatan alokasi premi'),
    vfa: say('Variable fee approach', 'Pendekatan fee variabel'),
    held: say('Reinsurance held', 'Reasuransi milikan'),
  })[model];

export const sideName = (say: Say, isHeld: boolean): string =>
  isHeld ? modelName(say, 'held') : say('Contracts issued', 'Kontrak yang diterbitkan');

export const termNames = (
  say: Say,
): Record<'pv' | 'risk' | 'csm' | 'loss' | 'incurred' | 'opening' | 'closing', string> => ({
  pv: say('Present value of cash flows', 'Nilai kini arus kas'),
  risk: say('Risk adjustment', 'Penyesuaian risiko'),
  csm: say('Contractual service margin', 'Marjin jasa kontraktual'),
  loss: say('Loss component', 'Komponen kerugian'),
  incurred: say('Incurred claims', 'Klaim yang terjadi'),
  opening: say('Opening balance', 'Saldo awal'),
  closing: say('Closing balance', 'Saldo akhir'),
});

export const coverageHeadings = (say: Say, isHeld: boolean): string[] => [
  say('Remaining coverage, other', 'Sisa pertanggungan, lainnya'),
  isHeld ? say('Loss-recovery component', 'Komponen pemulihan kerugian') : termNames(say).loss,
  say('Incurred claims: present value', 'Klaim yang terjadi: nilai kini'),
  say('Incurred claims: risk adjustment', 'Klaim yang terjadi: penyesuaian risiko'),
];

export function coverageLines(say: Say, isHeld: boolean): Record<(typeof COVERAGE_LINES)[number], string> {
  const issued = {
    revenue: say('Insurance revenue', 'Pendapatan asuransi'),
    incurred: say('Incurred claims and other expenses', 'Klaim dan beban lain yang terjadi'),
    amortisation: say('Amortisation of acquisition cash flows', 'Amortisasi arus kas akuisisi'),
    past_service: say('Changes that relate to past service', 'Perubahan terkait jasa masa lalu'),
    losses: say('Losses on onerous contracts, less reversals', 'Kerugian kontrak merugi, dikurangi pembalikan'),
    investment: say('Investment components and premium refunds', 'Komponen investasi dan pengembalian premi'),
    finance: say('Finance expenses, with those in OCI', 'Beban keuangan, termasuk yang di OCI'),
    premiums: say('Premiums received', 'Premi diterima'),
    acquisition_paid: say('Acquisition cash flows paid', 'Arus kas akuisisi dibayar'),
    claims_paid: say('Claims and other expenses paid', 'Klaim dan beban lain dibayar'),
  };
  const held = {
    revenue: say('Allocation of reinsurance premiums', 'Alokasi premi reasuransi'),
    incurred: say('Amounts recoverable for claims', 'Jumlah terpulihkan atas klaim'),
    losses: say('Recoveries of losses, less reversals', 'Pemulihan kerugian, dikurangi pembalikan'),
    premiums: say('Premiums paid', 'Premi dibayar'),
    claims_paid: say('Amounts received', 'Jumlah diterima'),
  };
  return isHeld ? { ...issued, ...held } : issued;
}

export const componentLines = (say: Say): Record<(typeof COMPONENT_LINES)[number], string> => ({
  new_contracts: say('Contracts recognised in the period', 'Kontrak yang diakui pada periode ini'),
  estimates_to_csm: say('Changes in estimates that adjust the CSM', 'Perubahan estimasi yang menyesuaikan CSM'),
  estimates_to_loss: say('Changes in estimates that do not', 'Perubahan estimasi yang tidak menyesuaikan CSM'),
  csm_release: say('CSM released for services provided', 'CSM yang dilepas atas jasa yang diberikan'),
  risk_release: say('Risk adjustment released, net', 'Penyesuaian risiko yang dilepas, neto'),
  experience: say('Experience adjustments', 'Penyesuaian pengalaman'),
  past_service: coverageLines(say, false).past_service,
  finance: coverageLines(say, false).finance,
  cash: say('Cash received, less cash paid', 'Kas diterima, dikurangi kas dibayar'),
});

export const revenueLines = (say: Say): Record<(typeof REVENUE_LINES)[number], string> => ({
  claims_and_expenses: say('Expected claims and other expenses', 'Klaim dan beban lain ekspektasian'),
  risk: say('Risk adjustment released', 'Penyesuaian risiko yang dilepas'),
  csm: componentLines(say).csm_release,
  premium_experience: say('Premium experience', 'Penyesuaian pengalaman premi'),
  acquisition: say('Recovery of acquisition cash flows', 'Pemulihan arus kas akuisisi'),
});
