import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Period } from '../../calendar/period.js';
import { asRegister } from '../../claims/register/read-register.js';
import type { Configuration } from '../../configuration/configuration.js';
import { claimsSource, type PortfolioOptions } from '../../configuration/configured-portfolio.js';
import type { ClaimsSettings } from '../../configuration/portfolio-schema.js';
import { inTemporaryFolder } from '../../files/disk.js';
import { type PortfolioSource, takeSnapshot } from '../../portfolio/snapshot.js';
import { type ClaimsRun, valueClaims } from './claims-run.js';

/** Reads the configuration's register as a close would, in a temporary folder that is gone afterwards. */
export function checkClaims(
  { settings, assumptions }: Configuration,
  period: Period,
  { claims, signal }: PortfolioOptions,
): Promise<ClaimsRun> {
  const source = claimsSource(settings, claims, period) as PortfolioSource;
  return inTemporaryFolder(async (scratch) => {
    mkdirSync(join(scratch, 'copy'));
    const { copy, serverForms } = await asRegister(() => takeSnapshot(source, join(scratch, 'copy'), period, signal));
    copy.close();
    const { valuationDate } = period;
    return valueClaims({
      path: copy.path,
      scratch,
      settings: settings.claims as ClaimsSettings,
      assumptions,
      valuationDate,
      serverForms,
      signal,
    });
  });
}
