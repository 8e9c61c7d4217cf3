import type { Column } from '../columns.js';

/** Each column's headings, besides its own name. Those after the bar could mean something else, and give way. */
export type HeadingList = Partial<Record<Column, string>>;

/**
 * Headings of Prophet, lifelib, cashflower, experience studies and Indonesian bordereaux. One of these is read only where
 * nothing surer supplies its column, and its cells fit: see presume.ts.
 */
export const PROBABLE: HeadingList = {
  policy_id:
    'policy ref, policy reference, policy code, policy key, pol nbr, policy nbr, pol ref, polnr, contract id, contract ref, ' +
    'contract num, cert no, cert number, certificate number, certificate id, model point id, model point, mp id, mp num, ' +
    'mp number, nomor sertifikat, no peserta, nomor peserta, no kepesertaan, nomor kepesertaan, id peserta, no kontrak, ' +
    'nomor kontrak, kode polis | member id, member no, member number, loan no, loan number, loan id, no pinjaman, ' +
    'nomor pinjaman, no rekening pinjaman, no akad, no PK',
  product:
    'prod, prod cd, prod name, prod id, product cd, plan id, plan cd, plan name, kode plan, insurance plan ' +
    '| product type, plan type, policy type, jenis produk, jenis asuransi, tipe produk',
  issue_date:
    'issued, issued on, issued date, date issued, iss date, iss dt, entry dt, policy start date, policy effective date, ' +
    'cover start date, coverage start date, risk commencement date, date of commencement, commenced date, comm date, RCD, ' +
    'policy commencement date, inception, tanggal mulai pertanggungan, mulai pertanggungan, tanggal awal asuransi, ' +
    'tanggal awal pertanggungan, awal asuransi, awal pertanggungan, tanggal efektif, tanggal issue, tanggal terbit polis, ' +
    'tanggal mulai polis, tanggal berlaku polis | eff date, eff dt, start dt, start, mulai, tanggal awal, periode awal, ' +
    'tanggal akad, tanggal akad kredit, tanggal realisasi, tanggal pencairan, tanggal mulai kredit, disbursement date',
  issue_year:
    'entry year, year of issue, year of entry, issue yr, entry yr, iss year, iss yr, thn terbit, thn masuk, tahun masuk, tahun terbit, tahun mulai |',
  issue_month:
    'entry month, month of issue, month of entry, issue mth, entry mth, iss mth, iss month, bln terbit, bln masuk, bulan masuk, bulan terbit, bulan mulai |',
  issue_day: 'entry day, day of issue, day of entry, iss day |',
  months_in_force:
    'durationif m, duration if m, dur if m, duration mth, duration in force months, months elapsed, elapsed months, ' +
    'months since issue, in force months, usia polis bulan, bulan berjalan |',
  sum_assured:
    'sum assd, sum ass, sum ins, sum assured amount, basic sum assured, initial sum assured, original sum assured, ' +
    'insurance amount, amount insured, amount of insurance, coverage amount, cover amount, UP awal, UP dasar, nilai UP, ' +
    'uang pertanggungan awal, jumlah uang pertanggungan, harga pertanggungan, besar santunan, uang santunan ' +
    '| face, benefit amount, death ben, santunan, plafon, plafond, plafon kredit, plafond kredit, plafon pinjaman, ' +
    'jumlah pinjaman, loan amount',
  sex: 'sex code, gender code, sex cd, gender cd, insured sex, insured gender, jns kelamin, jenkel, jenis kelamin peserta |',
  issue_age:
    'iss age, age at inception, age at commencement, age entry, age issue, insured issue age, usia awal, umur awal, ' +
    'usia saat akad, usia masuk peserta, umur saat masuk | insured age, usia peserta, umur peserta, usia debitur',
  issue_age2: 'age2 at entry |',
  birth_date:
    'date birth, birth, born, insured dob, insured birth date, insured date of birth, tanggal lahir peserta, ' +
    'tanggal lahir debitur, tanggal lhr |',
  term:
    'term of policy, term of cover, policy period, policy length, cover period, coverage period, benefit period, ' +
    'insurance period, insurance term, contract term, ben term, riskcestrm, masa polis, masa perlindungan, lama asuransi, ' +
    'lama pertanggungan, periode asuransi, jangka waktu pertanggungan | loan term, loan tenor, loan tenure, ' +
    'tenor kredit, tenor pinjaman, masa kredit, jangka waktu kredit, jangka waktu pinjaman, JW, JKW, jk waktu, jk wkt, masa',
  term_months: 'poltermm, policytermmths, tenormths |',
  premium_term:
    'prem paybl, prem payable, premium payable term, prem pay term, prem paying term, premium pay term, prem period, ' +
    'premium pay period, premium years, premium yrs, prem years, prem yrs, paying period, paying term, premcestrm, PPP, lama bayar, lama setor, masa setor, ' +
    'lama pembayaran, lama pembayaran premi, lama bayar premi, jangka waktu pembayaran, jangka waktu pembayaran premi, ' +
    'periode pembayaran premi |',
  frequency:
    'prem mode, pay mode, billing mode, billing frequency, bill freq, bill mode, mode of payment, pmt mode, pmt freq, ' +
    'premium payment frequency, premium payment mode, premiums per year, payments per year, ' +
    'mode bayar, mode pembayaran, metode pembayaran premi, sistem pembayaran |',
  status:
    'pol stat, policy stat, policy state, contract status, coverage status, current status, status cd, in force status, ' +
    'status kepesertaan, status pertanggungan, status asuransi, sts polis |',
  currency: 'curr, cur, currency cd, cur cd, curr cd, cntcurr, policy currency, kode mata uang, kode valuta |',
  modal_premium:
    'modal prem, modal premium amount, instalment premium, installment premium, premium instalment, premium installment, ' +
    'premium per instalment, premium per installment, premi per angsuran, premi angsuran, angsuran premi, premi cicilan, ' +
    'premi per cara bayar, premi sesuai cara bayar, premi per pembayaran ' +
    '| monthly premium, premi bulanan, premi per bulan, quarterly premium, premi triwulanan, premi semesteran',
  gross_premium:
    'ann prem, ann premium, yearly premium, annual gross premium, gross annual premium, annual premium amount, ' +
    'annualised prem, annualized prem, premium pa, premi per tahun, premi setahun, premi disetahunkan, kontribusi tahunan ' +
    '| premium, premi, prem, gross prem, premium amount, office premium, jumlah premi, besar premi, nilai premi, ' +
    'premi dasar, premi berkala, premi reguler, premi gross, kontribusi, single premium, single prem, premi tunggal, premi sekaligus',
  cash_value: 'cash val, surr value, surr val, surrender val, nilai tunai polis, nilai penebusan |',
  loan_rate: 'suku bunga pinjaman, tingkat bunga pinjaman, tingkat bunga kredit |',
  deferment: 'defer per, deferral period, deferral years, masa penundaan |',
  policy_count:
    'init pols if, no pols if, pols if, pols if init, no of policies, num policies, no policies, num pols, pol count, ' +
    'policies in force, count of policies, banyak polis, banyaknya polis |',
  ceded_share: 'ceded percent, ceded pct, reins share, RI share, share reasuransi, porsi reasuransi |',
  end_date:
    'maturity date, maturity dt, mat date, date of maturity, expiry date, expiry dt, expiration date, date of expiry, ' +
    'end dt, policy end date, policy expiry date, policy maturity date, cover end date, coverage end date, ' +
    'risk cessation date, risk end date, tanggal akhir, tanggal berakhir, tanggal selesai, tanggal akhir asuransi, ' +
    'tanggal berakhir asuransi, tanggal akhir pertanggungan, tanggal akhir polis, tanggal akhir kontrak, ' +
    'tanggal habis kontrak, tanggal akhir kredit, tanggal jatuh tempo polis, tanggal jatuh tempo kredit, akhir asuransi, ' +
    'akhir pertanggungan, akhir kontrak, periode akhir | maturity, expiry, exp date, cover end, policy end, end, akhir, selesai, ' +
    'tanggal jatuh tempo, jatuh tempo, tanggal JT',
  exit_date:
    'date of exit, exit dt, termination date, date of termination, termination dt, term date, terminated date, ' +
    'terminated on, decrement date, discontinue date, discontinuance date, tanggal keluar, tanggal berhenti, ' +
    'tanggal terminasi |',
  exit_reason:
    'termination reason, termination cause, termination type, term reason, reason for termination, cause of termination, ' +
    'cause of exit, exit cause, exit type, lapse reason, decrement, decrement type, alasan keluar, sebab keluar, ' +
    'alasan berhenti, alasan terminasi |',
  lapse_date:
    'date of lapse, lapse dt, lapsed date, cancellation date, cancel date, tanggal lapse, tanggal batal, tanggal pembatalan |',
  surrender_date: 'date of surrender, surrender dt, surr date, tanggal tebus, tanggal penebusan, tanggal surrender |',
  death_date: 'date of death, death dt, DOD, tanggal meninggal, tanggal kematian, tanggal wafat |',
};
