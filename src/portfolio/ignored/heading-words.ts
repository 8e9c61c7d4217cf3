// Parts of patterns, which hints.ts puts together. A heading is matched as `wordsOf` gives it.

export const EXIT = String.raw`laps|surr|terminat|\bterm(inated)? (dt|date)|cancel|death|died|\bdead|deceas|decrement|exit|discontinu|churn|withdraw|\bstop|\bleft|leaving|\bdox\b|\boff\b|inactive|closed|batal|tebus|meninggal|wafat|keluar|berhenti|pelunasan|non ?aktif|tidak aktif`;
export const END = String.raw`matur|expir|\bend|cessation|cease|akhir\b|selesai|habis|lunas|until|sampai|\bs d$`;
export const PREMIUM = String.raw`prem|\bpay|\bpmt|bayar|\bbyr\b|\bpemb\b|setor|contribution|kontribusi`;
export const LENGTH = String.raw`term\b|period|year|\byrs?\b|\by$|\bm$|\b(thn|tahun)\b|month|dur|paybl|masa|lama|jangka|waktu|\b(wkt|jk?w|ms)\b|tenor`;
export const DATE = String.raw`date|\bdt\b|tanggal|\btgl`;
/** These describe the cover or the person, and not what has become of the policy. */
export const ABOUT_COVER = String.raw`benefit|\bben\b|manfaat|rider|accident|option|charge|fee|rate\b|value|\bval\b|amount|nilai|\bsum\b|prob|predict|expected|partial|product|produk|plan|\brisk|cover(age)? (type|code)`;
export const ABOUT_PERSON = String.raw`marit|smok|kawin|nikah|rokok|employ|kerja|karyawan|pegawai|medi[cks]|\buw\b|underwrit|tax|pajak|resid|health|agen|spouse|parent|father|mother|famil|keluarga|name|nama|address|alamat|branch|cabang|\bktp|\bcard|passport`;
export const EARLIER = String.raw`prev|prior|\blast\b|\bever\b|sebelum|terakhir|reinstat`;
export const INSURED = String.raw`insured|assured|tertanggung|peserta|\b(tt|tu|ttg|tertg|ttgg|ins|la)\b`;
export const OTHER_LIFE = '[2-9]|second|joint|spouse|child|kedua|pasangan|istri|suami|anak|tambahan';
export const SUM = String.raw`(?<!top |paid )\bup\b|pertanggungan|\bsum (ass|ins)|\bsa\b|\bface\b`;
export const PAID_UP = String.raw`paid ?up|\b(pup|rpu)\b|bebas premi`;

export const any = (...patterns: string[]): RegExp => new RegExp(patterns.join('|'));
export const both = (first: string, second: string): RegExp => new RegExp(`^(?=.*(${first}))(?=.*(${second}))`);
