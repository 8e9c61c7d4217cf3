import { expect, test } from 'vitest';
import { closeBook, HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { reserves, workspace } from '../support/cli.js';

const codeOf = (number) =>
  [676, 26, 1].map((unit) => String.fromCharCode(65 + (Math.floor(number / unit) % 26))).join('');

function bookOf(currencies, product = 'LIFE') {
  const rows = Array.from(
    { length: currencies },
    (_, at) => `${at},${product},2020-07-01,F,28,7000,,20,,${codeOf(at)}`,
  );
  return [`${HEADER},Currency`, ...rows].join('\n');
}

function check(book) {
  const cwd = workspace({ 'config/close.yaml': SIMPLE_CONFIG, 'book.csv': book });
  return reserves(['check', '--period', '2025-12', '--portfolio', 'book.csv'], { cwd });
}

const REFUSED = {
  code: 2,
  stderr: expect.stringMatching(/limit of 200 currencies.*Currency.* probably holds other codes/),
};

test('a portfolio may have 200 currencies, and a row with none that can be read adds none', async () => {
  expect((await check(`${bookOf(200)}\nx,LIFE,2020-07-01,F,28,7000,,20,,12345`)).code).toBe(3);
});

test('check refuses one more, even on rejected rows', async () => {
  expect(await check(bookOf(201, 'UNKNOWN'))).toMatchObject(REFUSED);
});

test('run counts them across chunks, and stops at the chunk that passes the limit', async () => {
  const result = await closeBook(bookOf(26 ** 3), { config: `${SIMPLE_CONFIG}execution: { chunk_kb: 4 }` });
  expect(result).toMatchObject(REFUSED);
  expect(result.stderr).toMatch(/such as A[A-Z]{2}, /);
});
