import { basename } from 'node:path';
import { type Condition, classCount, LIFE_KEYS, type RateFile } from '../../actuarial/rates/rate-table.js';
import type { Assumptions, PortfolioKey, Requirement } from '../../basis/assumptions.js';
import { UnreadRateFile } from '../../basis/rates-schema.js';
import { listed } from '../../basis/tables/reading.js';
import { fileAndSheet, type TableCache } from '../../basis/tables/table-cache.js';
import { InputError } from '../../errors.js';
import type { KeyPath, YamlFile } from '../../files/yaml/yaml-file.js';
import { keyOf } from '../../portfolio/header/names.js';
import { wordIn } from '../../portfolio/key-values.js';
import type { Settings } from '../schema.js';
import { conditionIn, keyNamed } from './conditions.js';

/** Where the settings name a rate file. */
interface Mention {
  readonly source: UnreadRateFile;
  readonly path: KeyPath;
  replace(rates: RateFile): void;
}

/** What one rate file or `when` asks of one key. */
interface KeyUse {
  readonly name: string;
  readonly usedBy: string;
  readonly conditions: readonly Condition[];
  readonly inFile: boolean;
}

function mentionsIn(holder: object, path: KeyPath): Mention[] {
  return Object.entries(holder).flatMap(([key, source]) => {
    const replace = (rates: RateFile): void => void Object.assign(holder, { [key]: rates });
    if (source instanceof UnreadRateFile) return [{ source, path: [...path, key], replace }];
    return typeof source === 'object' && source !== null ? mentionsIn(source, [...path, key]) : [];
  });
}

function nameOf({ settings }: UnreadRateFile): string {
  const { file, sheet } = fileAndSheet(settings.file, settings.sheet);
  return sheet ? `${file}#${sheet}` : file;
}

/** Reads each file once for each way that it is named, and complains at the first place that names it so. */
async function readFiles(
  mentions: readonly Mention[],
  cache: TableCache,
  yaml: YamlFile,
  unusedColumns: Record<string, string>,
): Promise<Map<Mention, RateFile>> {
  const [{ readSmallFile, refusedAs, sheetsOf }, { rateFileFrom }] = await Promise.all([
    import('../../basis/tables/rate-file.js'),
    import('./read-rate-file.js'),
  ]);
  async function read(source: UnreadRateFile): Promise<RateFile> {
    const name = nameOf(source);
    const { file: reference, sheet } = fileAndSheet(name, undefined);
    const path = cache.locate(reference);
    const bytes = cache.files.find((kept) => kept.reference === reference)?.bytes ?? readSmallFile('rate file', path);
    cache.keep({ name: basename(reference), bytes, reference });
    const figures = mentions
      .filter((other) => other.source.file === source.file && other.source.settings.sheet === source.settings.sheet)
      .map((other) => other.source.settings.value);
    const { rates, unused } = await refusedAs(`The rate file ${name} cannot be used.`, async () =>
      rateFileFrom(await sheetsOf(bytes, path, sheet), source, figures),
    );
    for (const heading of unused) unusedColumns[heading] = name;
    return { file: name, ...rates };
  }
  const found = new Map<Mention, RateFile>();
  const isAlike = (a: UnreadRateFile, b: UnreadRateFile): boolean =>
    a.figure === b.figure && JSON.stringify(a.settings) === JSON.stringify(b.settings);
  for (const mention of mentions) {
    const first = mentions.find(({ source }) => isAlike(source, mention.source)) as Mention;
    try {
      const rates = first === mention ? await read(mention.source) : found.get(first);
      if (rates) found.set(mention, rates);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yaml.complain(mention.path, error.message);
    }
  }
  return found;
}

/** Fills in the conditions of every basis rule's `when`. */
function readRules({ products }: Settings, yaml: YamlFile): KeyUse[] {
  const uses: KeyUse[] = [];
  for (const [product, { basis }] of Object.entries(products)) {
    for (const [index, rule] of (typeof basis === 'string' ? [] : basis).entries()) {
      rule.when = rule.when?.map(({ key: heading, written }): Requirement => {
        const key = keyNamed(heading);
        const complain = (message: string): void =>
          yaml.complain(['products', product, 'basis', index, 'when', heading], message);
        if (key === 'age' || key === 'policy_year')
          complain('changes every year, so it cannot choose a basis. Use issue_age, or issued_from.');
        const anyOf = written.flatMap((cell) => {
          try {
            return [conditionIn(key, cell, written, 'point')];
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
            complain(`"${cell}" ${error.message}`);
            return [];
          }
        });
        uses.push({ name: key, usedBy: `products.${product}.basis`, conditions: anyOf, inFile: false });
        return { key, written, anyOf };
      });
    }
  }
  return uses;
}

const wordsIn = (uses: readonly KeyUse[]): string[] => [
  ...new Set(uses.flatMap(({ conditions }) => conditions.flatMap((condition) => condition?.word ?? []))),
];

const endsIn = (uses: readonly KeyUse[]): number[] =>
  [...new Set(uses.flatMap(({ conditions }) => conditions.flatMap((condition) => condition?.range ?? [])))].sort(
    (a, b) => a - b,
  );

/** Room is left in a float for the age and sex. */
const MOST_CLASSES = 2 ** 41;

function portfolioKeysOf(uses: readonly KeyUse[]): PortfolioKey[] {
  const isOfLife = ({ name }: KeyUse): boolean => LIFE_KEYS.some((key) => key === name);
  const wanted = uses.filter((use) => !(use.inFile && isOfLife(use)));
  let stride = 1;
  return [...new Set(wanted.map(({ name }) => keyOf(name)))].map((key, place) => {
    const own = wanted.filter(({ name }) => keyOf(name) === key);
    const inFiles = own.filter(({ inFile }) => inFile);
    const classes = inFiles.length > 0 ? { place, stride, words: wordsIn(inFiles), ends: endsIn(inFiles) } : undefined;
    if (classes) stride *= classCount(classes);
    if (stride > MOST_CLASSES)
      throw new InputError(`The rate files have too many keys and values between them, with ${own[0].name}.`);
    const wordsBy = Object.fromEntries(
      own.map(({ usedBy }) => [usedBy, wordsIn(own.filter((use) => use.usedBy === usedBy))]),
    );
    const [{ name, usedBy }] = own;
    return { name, usedBy, words: wordsIn(own), wordsBy, numeric: endsIn(own).length > 0, classes };
  });
}

/** A file may serve several configurations, so a product that this one lacks is no mistake. But it may be a misspelling. */
function unknownProducts({ file, keys, rows }: RateFile, { products }: Settings): string[] {
  const key = keys.findIndex(({ name }) => name === 'product');
  const known = Object.keys(products).map(wordIn);
  const strange = key < 0 ? [] : rows.filter(({ when }) => when[key] && !known.includes(when[key].word ?? ''));
  if (strange.length === 0) return [];
  const names = [...new Set(strange.map(({ when }) => when[key]?.word?.toUpperCase() ?? ''))];
  const lines = listed(strange.map(({ line }) => String(line)));
  return [
    `The rate file ${file} has rows that can never match, since the configuration has no product ${listed(names)} (line ${lines}).`,
  ];
}

/** Reads the rate files that the settings name, and puts each in its place there. */
export async function loadRates(
  settings: Settings,
  cache: TableCache,
  yaml: YamlFile,
): Promise<Pick<Assumptions, 'portfolioKeys' | 'unusedColumns'>> {
  const mentions = mentionsIn({ bases: settings.bases, products: settings.products }, []);
  const unusedColumns: Record<string, string> = {};
  const found =
    mentions.length > 0 ? await readFiles(mentions, cache, yaml, unusedColumns) : new Map<Mention, RateFile>();
  const files = [...new Set(found.values())];
  const uses = files.flatMap(({ file, keys, rows }) =>
    keys.map(({ name }, key) => ({
      name,
      usedBy: `The rate file ${file}`,
      conditions: rows.map(({ when }) => when[key]),
      inFile: true,
    })),
  );
  const portfolioKeys = portfolioKeysOf([...uses, ...readRules(settings, yaml)]);
  yaml.stopIfWrong();
  const classesOf = (name: string): PortfolioKey['classes'] =>
    portfolioKeys.find((key) => keyOf(key.name) === keyOf(name))?.classes;
  for (const file of files) {
    const rates = { ...file, keys: file.keys.map(({ name }) => ({ name, classes: classesOf(name) })) };
    for (const [mention, own] of found) if (own === file) mention.replace(rates);
    for (const warning of unknownProducts(file, settings)) cache.warn(warning);
  }
  return { portfolioKeys, unusedColumns };
}
