import { resolve } from 'node:path';
import { InputError } from '../../src/errors.js';
import { acknowledgeBreaks } from '../../src/record/log-breaks.js';
import { actorOr } from '../../src/record/run-request.js';
import { diagnose } from '../../src/service/doctor.js';
import { configPath, type Flags, outFolder, redisUrl } from '../flags.js';
import { places } from '../places.js';
import { EXIT } from '../terminal/exit.js';
import { print, printJson, table } from '../terminal/print.js';

/** A configuration that cannot be read is a finding, and the rest is still checked. */
function placesAnyhow(flags: Flags): ReturnType<typeof places> {
  try {
    return { ...places(flags) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { out: resolve(outFolder(flags) ?? 'reports'), redis: redisUrl(flags) };
  }
}

export async function doctor(flags: Flags & { acknowledge?: boolean }): Promise<void> {
  if (flags.acknowledge) await acknowledgeBreaks(places(flags).out, actorOr(flags.by), flags.reason);
  const { out, redis } = placesAnyhow(flags);
  const checks = await diagnose(configPath(flags), out, redis);
  const faults = checks.filter(({ result }) => result === 'fault').length;
  process.exitCode = faults > 0 ? EXIT.failed : EXIT.complete;
  const rows = checks.map(({ check, result, text }) => [result === 'fault' ? 'FAULT' : result, check, text]);
  if (flags.json) printJson({ ok: faults === 0, checks });
  else print(...table(rows, 3), '', faults > 0 ? `Faults: ${faults}.` : 'No fault was found.');
}
