import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { GOOD_BOOK, MARKUP, serveConsole } from '../support/console.js';
import { listRuns, slowBuild } from '../support/faults.js';
import { pathOf, skipWithout } from '../support/programs.js';

test.skipIf(skipWithout('chromium'))(
  'a close is started, watched, rerun, approved by a second user and downloaded',
  async () => {
    const site = await serveConsole({ bin: slowBuild(1500) });
    const [operator, approver] = [
      await site.addToken('operations', 'operator'),
      await site.addToken('actuary', 'approver'),
    ];
    const browser = await chromium.launch({ executablePath: pathOf('chromium') });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 375, height: 700 } });
    const surprises = [];
    page.on('console', (message) => message.type() === 'error' && surprises.push(message.text()));
    page.on('dialog', (dialog) => surprises.push(dialog.message()));
    page.on('request', (request) => request.url().startsWith(site.url) || surprises.push(request.url()));
    const see = async (words) => {
      await page.getByText(words).first().waitFor();
      expect(await page.evaluate(() => [document.documentElement.scrollWidth, document.images.length]), words).toEqual([
        375, 0,
      ]);
    };
    /** By keyboard alone: Tab until the control has the focus, then Enter. */
    const press = async (name) => {
      await page.waitForLoadState();
      for (
        let tabs = 0;
        (await page.evaluate(() =>
          document.activeElement.matches('a, button') ? document.activeElement.textContent : '',
        )) !== name;
        tabs++
      ) {
        expect(tabs, name).toBeLessThan(60);
        await page.keyboard.press('Tab');
      }
      await page.keyboard.press('Enter');
    };
    const signIn = async (token) => {
      await page.getByLabel('Token').fill(token);
      await press('Sign in');
    };

    await page.goto(site.url);
    await signIn(operator);
    await see('No close is scheduled');
    await press('Start the first close');
    await page.getByLabel('Period').fill('2025-13');
    await page.getByLabel('Reason').fill(`Month end ${MARKUP}`);
    await press('Check the portfolio');
    await see('The period must be a period such as 2025-12');
    expect(await Promise.all(['Period', 'Reason'].map((label) => page.getByLabel(label).inputValue()))).toEqual([
      '2025-13',
      `Month end ${MARKUP}`,
    ]);
    expect(surprises.splice(0)).toEqual([expect.stringContaining('400')]);
    await page.getByLabel('Period').fill('2025-12');
    await press('Check the portfolio');
    await see('2 to value, 0 excluded, 1 rejected');
    await press('Start the close');
    await page.getByRole('progressbar').waitFor();
    await see('The totals leave out the rejected rows');
    await see(`Row 4: ${MARKUP}`);

    await press('Rerun');
    await page.getByLabel('Reason').fill('Product code mended');
    await page
      .getByLabel('Corrected extract')
      .setInputFiles({ name: 'mended.csv', mimeType: 'text/csv', buffer: Buffer.from(GOOD_BOOK) });
    await press('Check the portfolio');
    await see('No row would be rejected');
    await press('Start the rerun');
    await see('needs an approver other than operations');
    const rerun = page.url();
    await press('compare them');
    await see('2 unchanged');
    await press('Look up a policy');
    await page.getByLabel('Policy number').fill(MARKUP);
    await press('Look up');
    await see(`Policy ${MARKUP}: LIFE`);

    await press('Sign out');
    await see('With the token that you were given');
    await page.goto(rerun);
    await signIn(approver);
    await page.getByLabel('Reason for approving').fill('Agreed to the ledger');
    expect(page.url()).toBe(rerun);
    expect((await page.getByRole('heading', { level: 2 }).allTextContents()).slice(-3)).toEqual([
      'Assumptions',
      'Approval',
      'Audit trail',
    ]);
    await press('Approve');
    await see('is not approved until you confirm it');
    expect((await listRuns(join(site.cwd, 'reports')))[0].approved).toBe(false);
    await press('Confirm the approval');
    await see('actuary approved it as the run of record');
    const [download] = await Promise.all([page.waitForEvent('download'), press('reserve-report.xlsx')]);
    const [record] = await listRuns(join(site.cwd, 'reports'));
    expect(record).toMatchObject({ status: 'complete', started_by: 'operations', approved_by: 'actuary' });
    expect(
      readFileSync(await download.path()).equals(readFileSync(join(record.directory, 'reserve-report.xlsx'))),
    ).toBe(true);
    expect(surprises).toEqual([]);
  },
);
