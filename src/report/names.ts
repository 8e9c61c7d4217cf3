import type { Method } from '../basis/approaches.js';
import type { Basis, Product } from '../basis/assumptions.js';
import type { PeriodKind } from '../calendar/period.js';
import type { AgeBasis } from '../calendar/policy-time.js';
import type { Report, Say } from './report.js';

export function methodName(say: Say, method: Method): string {
  const names: Record<Method, string> = {
    net_level: say('Net level', 'Premi neto tetap'),
    fpt: 'Full preliminary term',
    commissioners: 'Commissioners',
    crvm: 'CRVM',
    new_jersey: 'New Jersey',
    illinois: 'Illinois',
    canadian: 'Canadian',
    zillmer: 'Zillmer',
    premium_sufficiency: 'Premium sufficiency',
    gross_premium: say('Gross premium', 'Premi bruto'),
    unearned_premium: say('Unearned premium', 'Premi yang belum merupakan pendapatan'),
  };
  return names[method];
}

export function coverName(say: Say, { benefit, lives }: Product): string {
  const benefits: Record<Product['benefit'], string> = {
    term: say('Term', 'Berjangka'),
    endowment: say('Endowment', 'Dwiguna'),
    whole_life: say('Whole life', 'Seumur hidup'),
    pure_endowment: say('Pure endowment', 'Dwiguna murni'),
    decreasing_term: say('Decreasing term', 'Berjangka menurun'),
    credit_life: say('Credit life', 'Jiwa kredit'),
    annuity: say('Annuity', 'Anuitas'),
    health: say('Health', 'Kesehatan'),
    accident: say('Accident', 'Kecelakaan diri'),
    critical_illness: say('Critical illness', 'Penyakit kritis'),
    unit_linked: say('Unit-linked', 'PAYDI'),
  };
  return benefits[benefit] + { single: '', joint_life: ', joint life', last_survivor: ', last survivor' }[lives];
}

export function ageBasisName(say: Say, basis: AgeBasis): string {
  return {
    last_birthday: say('Age last birthday', 'Usia ulang tahun terakhir'),
    nearest_birthday: say('Age nearest birthday', 'Usia ulang tahun terdekat'),
    next_birthday: say('Age next birthday', 'Usia ulang tahun berikutnya'),
  }[basis];
}

export function adjustmentName(say: Say): string {
  return say('Product floor adjustment', 'Penyesuaian batas bawah produk');
}

export function interestInWords(report: Report, { interest, curveFile }: Basis): string {
  return curveFile ? `${report.say('Spot curve', 'Kurva spot')} ${curveFile}` : report.percent(interest);
}

export function closeKindName(say: Say, kind: PeriodKind = 'monthly'): string {
  return {
    monthly: say('monthly close', 'tutup buku bulanan'),
    quarterly: say('quarterly close', 'tutup buku triwulanan'),
    annual: say('annual close', 'tutup buku tahunan'),
  }[kind];
}
