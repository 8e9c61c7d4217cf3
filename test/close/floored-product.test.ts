import { expect, test } from 'vitest';
import { bookOf, HEADER } from '../support/books.js';
import { workspace } from '../support/cli.js';
import { closeIn } from '../support/in-process.js';

// Ten years' cover of 100 million at age 40 costs under 3 million, so 3 million in each year is far too much.
test.each([
  ['zero', 10, 'annual', true],
  ['product', 10, 'annual', true],
  ['zero', 10, 'single', false],
  ['none', 10, 'annual', false],
  ['zero', 9, 'annual', false],
])('under floor: %s, %d policies with %s premiums are warned of: %s', async (floor, count, frequency, isWarned) => {
  const rows = Array.from(
    { length: count },
    (_, id) => `P${id},LOAN,2023-06-15,M,40,100000000,10,,${frequency},3000000`,
  );
  const folder = workspace({
    'book.csv': bookOf(rows, `${HEADER},gross_premium`),
    'close.yaml': `currency: IDR
portfolio: { file: book.csv }
bases: { gross: { table: tmi-2019, interest: 5%, method: gross_premium, floor: ${floor} } }
products: { LOAN: { benefit: term, basis: gross } }`,
  });
  const { warnings, totals } = await closeIn(folder, '2025-12');
  const warning = expect.stringMatching(
    /whole reserve of LOAN is floored to zero, from IDR -[\d,.]+\. .*single premium/,
  );
  expect([warnings, totals.IDR.reserve === '0.00']).toEqual([isWarned ? [warning] : [], isWarned || count < 10]);
});
