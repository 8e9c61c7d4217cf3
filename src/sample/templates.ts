import type { CivilDate } from '../calendar/dates.js';
import { indonesianCsv } from './indonesia/extract.js';

export type SampleBook = (rows: number, date: CivilDate, seed: string) => Generator<string>;

/** The sample book of each template, by its folder in config/. */
export const TEMPLATE_BOOKS = { indonesia: indonesianCsv } satisfies Record<string, SampleBook>;

export type TemplateName = keyof typeof TEMPLATE_BOOKS;
