import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { isScalar, parse, parseDocument, visit } from 'yaml';
import * as z from 'zod';
import { withExtendedBases } from '../../src/basis/extends.js';
import { accountsSchema, ifrs17Schema } from '../../src/configuration/ifrs17-schema.js';
import { configurationJsonSchema } from '../../src/configuration/json-schema/json-schema.js';
import { configurationSchema } from '../../src/configuration/schema.js';
import { ROOT, reserves, workspace } from '../support/cli.js';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const published = JSON.parse(read('config/close.schema.json'));
const ajv = new Ajv({ strictTypes: false, keywords: ['patternErrorMessage'], inlineRefs: false });
const validate = ajv.compile(published);

/** An editor reads YAML 1.2, where 0.05 is a number. This system reads every value as text. */
const asEditor = (yaml) => parse(yaml, { merge: true });
const asSystem = (yaml) => parse(yaml, { merge: true, schema: 'failsafe' });

const withExtends = z.preprocess(withExtendedBases, configurationSchema);
const systemAccepts = (stated) =>
  withExtends.safeParse(stated).success &&
  ifrs17Schema.optional().safeParse(stated.ifrs17).success &&
  accountsSchema.optional().safeParse(stated.ledger?.ifrs17).success;

const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

const NEEDED = { bases: 'bases: {}', products: 'products: {}' };
const completed = (yaml) =>
  [yaml, ...Object.entries(NEEDED).flatMap(([key, line]) => (new RegExp(`^${key}:`, 'm').test(yaml) ? [] : line))].join(
    '\n',
  );

const files = ['config', 'test'].flatMap((folder) => filesIn(folder, '.yaml')).map((name) => [name, read(name)]);
const examples = filesIn('docs', '.md').flatMap((name) =>
  [...read(name).matchAll(/^```yaml\n([\s\S]*?)^```/gm)].map(([, yaml]) => [name, completed(yaml)]),
);
const valid = [...files, ...examples].filter(([, yaml]) => systemAccepts(asSystem(yaml)));

test('the published schema is the one that "npm run schema" writes', () => {
  expect(published).toEqual(configurationJsonSchema((name) => read('docs', name)));
});

test('every key has a description, from its own row of the manual where it has one', () => {
  const keys = [];
  JSON.stringify(published, (name, value) => {
    if (name === 'properties') keys.push(...Object.entries(value));
    return value;
  });
  expect(keys.length).toBeGreaterThan(200);
  expect(keys.filter(([, { description }]) => !description).map(([key]) => key)).toEqual([]);
  const [, meaning] = /^\| `grace_days` \| ([^`|]+)/m.exec(read('docs/configuration.md'));
  expect(published.properties.grace_days.description).toContain(meaning.trim());
});

test('every configuration of the repository, and each example of the manual, passes', () => {
  const names = valid.map(([name]) => name);
  expect(files.filter(([name]) => !names.includes(name)).map(([name]) => name)).toEqual([]);
  expect(valid.length).toBeGreaterThan(files.length + 10);
  expect(valid.filter(([, yaml]) => !validate(asEditor(yaml))).map(([name]) => name)).toEqual([]);
});

/** One place for each kind of key in those configurations, in the shortest that has it. */
const places = new Map();
for (const [, yaml] of valid.toSorted((a, b) => a[1].length - b[1].length)) {
  visit(parseDocument(yaml, { schema: 'failsafe' }), {
    Pair(_, pair, above) {
      const path = [...above, pair].flatMap((node, at, all) =>
        node.key ? node.key.value : node.items && !node.items[0]?.key ? node.items.indexOf(all[at + 1]) : [],
      );
      const kind = path.join('.').replace(/^(bases|products|sensitivities)\.[^.]+/, '$1.*');
      if (!places.has(kind)) places.set(kind, { yaml, path, isValue: isScalar(pair.value) });
    },
  });
}

/** A function that gives the configuration with the map at the end of `path` changed. */
function changer(stated, path) {
  const changed = (node, [key, ...rest], change) =>
    rest.length === 0
      ? change(node, key)
      : Object.assign(Array.isArray(node) ? [...node] : { ...node }, { [key]: changed(node[key], rest, change) });
  return (change) => changed(stated, path, change);
}
const parsed = new Map(valid.map(([, yaml]) => [yaml, [asSystem(yaml), asEditor(yaml)]]));
/** The rest of a configuration only slows its validation. */
function sectionOf(stated, [key, name]) {
  const isAlone = ['bases', 'products'].includes(key) && stated[key][name] && !stated[key][name].extends;
  return {
    bases: {},
    products: {},
    reporting_currency: 'IDR',
    [key]: isAlone ? { [name]: stated[key][name] } : stated[key],
  };
}
const changers = ({ yaml, path }) => parsed.get(yaml).map((stated) => changer(sectionOf(stated, path), path));

test('no value that this system accepts is underlined, under any key', () => {
  const spellings = [
    '5%',
    '0.05',
    '0,05',
    '"0.05"',
    '5E-2',
    '+1 %',
    '1',
    '001',
    'NO',
    'TRUE',
    'Off',
    '',
    'R.CSV',
    '[1%, 0.02]',
  ];
  const values = spellings.map((text) => [text, asSystem(`v: ${text}`).v, asEditor(`v: ${text}`).v]);
  const underlined = [];
  let accepted = 0;
  for (const [kind, place] of [...places].filter(([, { isValue }]) => isValue)) {
    const [forSystem, forEditor] = changers(place);
    for (const [text, ours, theirs] of values) {
      if (!systemAccepts(forSystem((map, key) => ({ ...map, [key]: ours })))) continue;
      accepted++;
      if (!validate(forEditor((map, key) => ({ ...map, [key]: theirs })))) underlined.push(`${kind}: ${text}`);
    }
  }
  expect(underlined).toEqual([]);
  expect(accepted).toBeGreaterThan(500);
});

test('a misspelt key is underlined wherever this system refuses it', () => {
  const misspelt = (map, key) =>
    Object.fromEntries(Object.entries(map).map(([name, value]) => [name === key ? `${name}x` : name, value]));
  const refused = [...places].filter(
    ([kind, place]) => /[a-z]$/.test(kind) && !systemAccepts(changers(place)[0](misspelt)),
  );
  expect(refused.length).toBeGreaterThan(100);
  const names = /^bases\.\*$/;
  expect(
    refused
      .filter(([kind, place]) => !names.test(kind) && validate(changers(place)[1](misspelt)))
      .map(([kind]) => kind),
  ).toEqual([]);
});

const basis = (keys) => `bases: { b: { method: crvm, ${keys} } }`;

test.each([
  'bases: { b: { method: CRVM, table: tmi-2019, interest: 5% }, c: { extends: b, floor: none } }',
  'bases: { b: { method: gross_premium, improvement: { rate: 1%, from: 2019 } }, c: { extends: b, improvement: { from: 2020 } } }',
  'products: { 001: { benefit: Whole_Life, basis: 2020, line: Seumur Hidup, payments_a_year: 12 } }',
  'portfolio: { values: { term: { 99: } }, defaults: { issue_month: 7 }, columns: { sex: 1 } }',
  'ifrs17: { curve: c.csv, inputs: i.csv, portfolios: { a: } }',
])('%s passes', (yaml) => {
  expect([systemAccepts(asSystem(completed(yaml))), validate(asEditor(completed(yaml)))]).toEqual([true, true]);
});

test.each([
  basis('interest: 5'),
  basis('interest: five'),
  basis('table: [a, b]'),
  basis('claims: later'),
  basis('cash_value_floor: 2'),
  basis('lapse: { first: 5% }'),
  basis('commission: { file: c.csv, unit: thousand }'),
  'bases: { b: { table: tmi-2019 } }',
  'products: { P: { benefit: FILL_IN, basis: b } }',
  'products: { P: { benefit: term } }',
  'currency: rupiah',
  'company:',
  'grace_days: 1.5',
  'portfolio: { day_of_month: 32 }',
  'ifrs17: { curve: c.csv, inputs: i.csv, portfolios: { a: { model: bba } } }',
])('%s fails', (yaml) => {
  expect([systemAccepts(asSystem(completed(yaml))), validate(asEditor(completed(yaml)))]).toEqual([false, false]);
});

test('init leaves the schema where its first line says, and a draft has each of its blanks underlined', async () => {
  const cwd = workspace({ 'e.csv': 'product,issue_date,sex,issue_age,sum_assured\nNO,03/04/2020,P,30,1000\n' });
  const starts = { plain: [], draft: ['--from', 'e.csv'] };
  await Promise.all(Object.entries(starts).map(([folder, flags]) => reserves(['init', folder, ...flags], { cwd })));
  const text = (folder, name) => readFileSync(join(cwd, folder, 'config', name), 'utf8');
  for (const folder of Object.keys(starts)) {
    const [, name] = /^# yaml-language-server: \$schema=(.+)/.exec(text(folder, 'close.yaml'));
    expect(JSON.parse(text(folder, name))).toEqual(published);
  }
  const answers = ['IDR', 'true', 'annual', 'day_first', 'F', 'tmi-2019', '5%', 'crvm', 'term'];
  const filledBut = (left) => {
    let at = 0;
    return asEditor(
      text('draft', 'close.yaml').replace(/: FILL_IN/g, (blank) => (at++ === left ? blank : `: ${answers[at - 1]}`)),
    );
  };
  expect(validate(filledBut(-1))).toBe(true);
  expect(answers.filter((_, at) => validate(filledBut(at)))).toEqual([]);

  writeFileSync(join(cwd, 'draft/config/close.schema.json'), 'ours');
  rmSync(join(cwd, 'draft/config/close.yaml'));
  expect((await reserves(['init', 'draft'], { cwd })).code).toBe(2);
  expect(text('draft', 'close.schema.json')).toBe('ours');
});
