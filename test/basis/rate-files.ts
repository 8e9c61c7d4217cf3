import { join } from 'node:path';
import { parsePeriod } from '../../src/calendar/period.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { withCurves } from '../../src/configuration/curves.js';
import { workspace } from '../support/cli.js';

export async function configured(basis, files, { rules, rest = '' } = {}) {
  const text = `bases: { b: { ${basis}, method: gross_premium } }\nproducts: { T: { benefit: term, basis: b } }\n${rest}`;
  const path = join(workspace({ 'close.yaml': text, ...files }), 'close.yaml');
  return withCurves(await loadConfiguration(path, undefined, rules), parsePeriod('2025-12'));
}

/** The table that a basis gets from this file and these settings, with the warnings. */
export async function tableOf(content, settings = '', { files, rules } = {}) {
  const basis = `interest: 0, table: { file: t.xlsx, ${settings} }`;
  const { assumptions } = await configured(basis, { 't.xlsx': await content, ...files }, { rules });
  return { ...Object.values(assumptions.tables)[0], warnings: assumptions.warnings };
}

export async function curveOf(content, settings = '', { rules } = {}) {
  const basis = `table: sult, interest: { curve: c.xlsx, ${settings} }`;
  const { assumptions } = await configured(basis, { 'c.xlsx': await content }, { rules });
  return { curve: assumptions.bases[0].curve, warnings: assumptions.warnings };
}

export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
/** Gompertz's law, growing by a tenth each year. */
export const q = (age, share = 1) => Number((share * 0.001 * 1.1 ** (age - 30)).toFixed(8));
export const lines = (headings, ages, cells) => [headings, ...ages.map((age) => [age, cells(age)].join())].join('\n');

const MADE_UP = { name: 'Made up', type: 'Insured Lives Mortality', about: '', axis: 'Age', meta: '' };

/** `select` and `ultimate` give the rates by age. */
export function xtbml(table) {
  const { select, ultimate, name, type, about, axis, meta } = { ...MADE_UP, ...table };
  const ys = (pairs) => `<Axis>${pairs.map(([t, rate]) => `<Y t="${t}">${rate ?? ''}</Y>`).join('')}</Axis>`;
  const part = (axes, values) =>
    `<Table><MetaData><TableDescription>${about}</TableDescription>${meta}${axes.map((each) => `<AxisDef><AxisName>${each}</AxisName></AxisDef>`).join('')}</MetaData><Values>${values}</Values></Table>`;
  const rows = Object.entries(select ?? {}).map(
    ([age, row]) => `<Axis t="${age}">${ys(row.map((rate, at) => [at + 1, rate]))}</Axis>`,
  );
  const parts = (select ? part([axis, 'Duration'], rows.join('')) : '') + part(['Age'], ys(Object.entries(ultimate)));
  return `<XTbML><ContentType>${type}</ContentType><TableName>${name}</TableName>${parts}</XTbML>`;
}

export function soaExport(table) {
  const { select, ultimate, name, type, about, axis, meta, durations } = { ...MADE_UP, ...table };
  const part = (axes, columns, rows) =>
    `Table # ,1\nTable Description:,"${about}"\n${meta}\n"Row, Column (if applicable)->AxisName:",${axes}\nRow\\Column,${columns}\n${Object.entries(rows).join('\n')}\n`;
  const years = select && (durations ?? range(1, Object.values(select).at(-1).length));
  return `Table Name:,"${name}"\nContent Type:,${type}\n\n${select ? part(`${axis},Duration`, years, select) : ''}${part('Age', 1, ultimate)}`;
}
