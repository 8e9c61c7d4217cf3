import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { configuredPlaces } from '../src/configuration/places.js';
import { configPath, type Flags, outFolder, redisUrl } from './flags.js';

/** Where the runs are, and which Redis to use, for commands that need no configuration but heed one. */
export function places(flags: Partial<Flags>): { out: string; redis?: string } {
  const path = configPath(flags);
  const configured = (): ReturnType<typeof configuredPlaces> =>
    flags.config || existsSync(path) ? configuredPlaces(path) : {};
  return {
    out: resolve(outFolder(flags) ?? configured().out ?? 'reports'),
    get redis() {
      return flags.local ? undefined : (redisUrl(flags) ?? configured().redis);
    },
  };
}
