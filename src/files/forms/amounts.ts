import { type Meanings, TYPED_NUMBER } from './form.js';

export interface WrittenAmount {
  /** Plain decimal text, perhaps with an exponent. */
  readonly meanings: Meanings<string>;
  /** The currency sign or code written with it. */
  readonly sign: string;
}

export const SIGN: string = String.raw`(?:Rp\.?|RM|[A-Z]{0,2}\$|[€£¥₹₱฿]|[A-Z]{3})`;
const LEADING_SIGN = new RegExp(String.raw`^([-+(]?)\s*(${SIGN})\s*(?=[-+(\d–—])`, 'i');
const TRAILING_SIGN = new RegExp(String.raw`(?<=[\d)-])\s*(${SIGN})$`, 'i');
const SIGNS: Record<string, RegExp> = {
  RP: /IDR/,
  RM: /MYR/,
  US$: /USD/,
  S$: /SGD/,
  '€': /EUR/,
  '£': /GBP/,
  '¥': /JPY|CNY/,
  '₹': /INR/,
  '₱': /PHP/,
  '฿': /THB/,
};
const DOLLARS = /USD|SGD|AUD|CAD|HKD|NZD|BND|TWD|MXN|BRL/;

export function signFits(sign: string, currency: string): boolean {
  const key = sign.toUpperCase().replace('.', '');
  const currencies: RegExp | undefined = SIGNS[key] ?? (key.endsWith('$') ? DOLLARS : undefined);
  return key === '' || key === currency || currencies?.test(currency) === true;
}

/** Groups of three, or the Indian lakh and crore. */
function withMarks(thousands: string, decimal: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?:[${thousands} '’]\d{3})+|[1-9]\d?(?:[${thousands}]\d\d)+[${thousands}]\d{3}`;
  return new RegExp(String.raw`^(\d{1,40}|${grouped}|)(?:[${decimal}](\d{1,30}))?(e[+-]?\d\d?)?$`, 'i');
}

const POINT = withMarks(',', '.');
const COMMA = withMarks('.', ',');

function readWith(pattern: RegExp, text: string, negative: boolean): string | undefined {
  const [, whole, fraction, exponent = ''] = pattern.exec(text) ?? [];
  if (!whole && !fraction) return undefined;
  const digits = whole.replace(/\D/g, '');
  // A mantissa has no thousands: 4.200E+07 is not ambiguous.
  if (exponent && digits !== whole) return undefined;
  return `${negative ? '-' : ''}${digits || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

export function readAmount(cell: string): WrittenAmount {
  if (cell.startsWith(TYPED_NUMBER)) return { meanings: { always: cell.slice(1) }, sign: '' };
  if (cell.length > 100) return { meanings: {}, sign: '' };
  let sign = '';
  let text = cell.replace(/\s+/g, ' ').replace('−', '-');
  text = text.replace(LEADING_SIGN, (_, before: string, written: string) => {
    sign = written;
    return before;
  });
  if (!sign) {
    text = text.replace(TRAILING_SIGN, (_, written: string) => {
      sign = written;
      return '';
    });
  }
  if (/^[-–—]+$/.test(text)) return { meanings: { always: '0' }, sign };

  // "42.000,-" is whole rupiah; "(42)" and "42-" are negative.
  text = text.replace(/[.,]-+$/, (ending) => `${ending[0]}00`);
  const [, inBrackets, afterMinus, beforeMinus] = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(text) ?? [];
  const magnitude = inBrackets ?? afterMinus ?? beforeMinus;
  text = (magnitude ?? text.replace(/^\+/, '')).trim();
  const [point, comma] = [POINT, COMMA].map((pattern) => readWith(pattern, text, magnitude !== undefined));
  if (point !== undefined && point === comma) return { meanings: { always: point }, sign };
  return { meanings: { decimal_point: point, decimal_comma: comma }, sign };
}
