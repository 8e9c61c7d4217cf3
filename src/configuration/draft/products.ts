import { LIVES } from '../../actuarial/lives.js';
import { PRODUCT_KINDS } from '../../actuarial/products/index.js';
import { squashed } from '../../files/forms/form.js';
import { BLANK } from '../../files/yaml/blanks.js';
import { withThousands } from '../../money/money.js';
import { blank, type Entry, quoted, rowCount, type Setting } from './entries.js';
import { type Extract, headingOf, MOST_CODES, questionOn, type Word } from './extract.js';

export const BASIS_NAME = 'main';
/** The product of a file that has no column for it. */
export const ONLY_PRODUCT = 'ALL';
export const DRAFT_AGAIN = 'delete this file, and run "reserves init" again with --columns product=HEADING';

/** YAML allows a key 1,024 characters, and one character of a code may be written with six. */
const LONGEST_CODE = 160;

function productEntry({ text, rows, twoLives }: Omit<Word, 'meaning'>, twin = text): Setting {
  const notes = [
    rowCount(rows),
    ...(twoLives > 0 ? [`${withThousands(twoLives)} with a second life`] : []),
    ...(twin === text ? [] : [`spelt almost as ${quoted(twin)} is`]),
  ];
  const lives = twoLives > 0 ? ` lives: ${BLANK},` : '';
  return { key: text, value: `{ benefit: ${BLANK},${lives} basis: ${BASIS_NAME} }`, beside: notes.join('; ') };
}

function listed(words: readonly Word[]): Entry[] {
  const isCode = ({ text }: Word): boolean => text !== '' && text.length <= LONGEST_CODE;
  const commonest = new Map(words.toReversed().map(({ text }) => [squashed(text), text]));
  const others = words.filter((word) => !isCode(word)).reduce((sum, { rows }) => sum + rows, 0);
  return [
    ...words.filter(isCode).map((word) => productEntry(word, commonest.get(squashed(word.text)))),
    ...(others > 0 ? [`The product is empty, or too long for a code, in ${rowCount(others)}.`] : []),
  ];
}

/** Why the codes cannot be listed, if they cannot. */
function whyUnlisted(extract: Extract): string | undefined {
  if (questionOn(extract, 'columns', 'product')) return 'Two columns could hold the product';
  const words = extract.words.product;
  if (!words) return undefined;
  const heading = quoted(headingOf(extract, 'product'));
  if (words.length > MOST_CODES) return `${heading} has more than ${withThousands(MOST_CODES)} different values`;
  return words.some(({ text }) => text && text.length <= LONGEST_CODE) ? undefined : `${heading} has no codes`;
}

export function productsEntry(extract: Extract): Setting {
  const cause = whyUnlisted(extract);
  if (cause) return blank('products', `${cause}. To have the codes of the right column listed, ${DRAFT_AGAIN}.`);
  const { rows, words, layout } = extract;
  const hasSecondLife = ['sex2', 'issue_age2', 'birth_date2'].some((column) => column in layout.columns);
  const entries = words.product
    ? listed(words.product)
    : [productEntry({ text: ONLY_PRODUCT, rows, twoLives: extract.twoLives })];
  return {
    key: 'products',
    above: 'One line for each product code in the extract, with the commonest first.',
    value: [
      `For benefit, write one of: ${Object.keys(PRODUCT_KINDS).join(', ')}.`,
      ...(hasSecondLife ? [`For lives, write one of: ${LIVES.join(', ')}.`] : []),
      'Add whatever else a product pays, such as survival_benefits or surrender_values: see docs/configuration.md.',
      ...entries,
    ],
  };
}
