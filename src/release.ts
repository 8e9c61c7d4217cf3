import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const packageFile = createRequire(import.meta.url).resolve('reserve-close/package.json');

export const PACKAGE_ROOT: string = dirname(packageFile);
export const VERSION: string = JSON.parse(readFileSync(packageFile, 'utf8')).version;

/** The version and a hash of the source it was built from: machines may share a run only if these match. */
export function buildId(): string {
  return `${VERSION}+${readFileSync(`${PACKAGE_ROOT}/dist/source-hash`, 'utf8').slice(0, 12)}`;
}
