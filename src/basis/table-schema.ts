import * as z from 'zod';
import { rate, section, shortOrLong, text } from '../files/yaml/scalars.js';

export const table = shortOrLong(text, section({ male: text, female: text }));

export const interestRate = rate(-0.05, 0.5);

const curve = section({ curve: text });
const curveFile = z.string().transform((file) => ({ curve: file.trim() }));
/** A rate; or a curve, as `{ curve: file }` or as the file's name alone. */
export const interest = shortOrLong<number | { curve: string }, { curve: string }>(
  (input) => (/\.(csv|txt|tsv|xlsx)\s*$/i.test(String(input)) ? curveFile : interestRate),
  curve,
);
