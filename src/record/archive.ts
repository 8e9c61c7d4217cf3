import { basename, dirname, join } from 'node:path';
import { parsePeriod } from '../calendar/period.js';
import { type Configuration, loadConfiguration } from '../configuration/configuration.js';
import { withCurves } from '../configuration/curves.js';
import { withoutSecrets } from '../configuration/secrets.js';
import { InputError, RunFailure } from '../errors.js';
import { makeFolderAndParents, readJson, replaceFile } from '../files/disk.js';
import { sha256, sha256IfThere } from '../files/hashes.js';
import type { ControlFile } from '../portfolio/control-file.js';
import { FIRST_RULES, RULES } from '../rules.js';
import { type Manifest, RUN_FILES } from './manifest.js';
import type { ArchivedInput, RunRequest } from './run-request.js';
import type { RunPlace } from './runs.js';

export const PORTFOLIO_FOLDER = 'inputs/portfolio';
export const CLAIMS_FOLDER = 'inputs/claims';
export const REPORTED_FOLDER = 'inputs/reported';

/** Writes the configuration, without its secrets, the tables and any control file, from the very bytes that were read. */
export function archiveConfiguration(
  directory: string,
  configuration: Configuration,
  controls: Partial<Record<'control' | 'claims_control', ControlFile>> = {},
): ArchivedInput[] {
  const keep = (role: ArchivedInput['role'], name: string, archived: string, bytes: Buffer): ArchivedInput => {
    makeFolderAndParents(dirname(join(directory, archived)));
    replaceFile(join(directory, archived), bytes);
    return { role, name, sha256: sha256(bytes), archived };
  };
  const taken = new Set<string>();
  return [
    keep('configuration', basename(configuration.path), 'inputs/close.yaml', withoutSecrets(configuration.bytes)),
    ...configuration.tableFiles.map(({ name, bytes, reference }, index) => {
      const file = taken.has(name.toLowerCase()) ? `${index}/${name}` : name;
      taken.add(name.toLowerCase());
      return { ...keep('table', name, `inputs/tables/${file}`, bytes), reference };
    }),
    ...(['control', 'claims_control'] as const).flatMap((role) => {
      const { path = '', bytes } = controls[role] ?? {};
      return bytes ? keep(role, basename(path), `inputs/${role}/${basename(path)}`, bytes) : [];
    }),
  ];
}

export function inputOf(request: RunRequest, role: ArchivedInput['role']): ArchivedInput | undefined {
  return request.inputs.find((input) => input.role === role);
}

/** The path of an archived input, once it is known to be what the run recorded. */
export async function unchangedInput(
  place: RunPlace,
  { role, archived, sha256: recorded }: ArchivedInput,
): Promise<string> {
  const path = join(place.directory, archived);
  if ((await sha256IfThere(path)) === recorded) return path;
  const personal = { portfolio: 'portfolio', claims: 'claims register' }[role as string];
  if (personal && readJson<Manifest>(join(place.directory, RUN_FILES.manifest))?.pruned)
    throw new InputError(
      `Run ${place.run_id} has been pruned of its ${personal}. If it was archived, copy its folder back.`,
    );
  throw new RunFailure(
    `The input ${archived} of run ${place.run_id} has changed since it was archived, and is not used.`,
  );
}

/** The path of a finished run's portfolio, checked likewise. */
export function archivedPortfolio(place: RunPlace, request: RunRequest): Promise<string> {
  return unchangedInput(place, inputOf(request, 'portfolio') as ArchivedInput);
}

/** The configuration that a run was made with, on its own copies of the tables, bundled ones too. */
export async function archivedConfiguration(
  place: RunPlace,
  request: RunRequest,
  rules: number = request.rules ?? FIRST_RULES,
): Promise<Configuration> {
  if (rules > RULES)
    throw new InputError(`Run ${place.run_id} was made under rules ${rules}, by a later release. Upgrade to open it.`);
  const paths = new Map<string | undefined, string>();
  for (const input of request.inputs) {
    if (input.role === 'configuration' || input.role === 'table')
      paths.set(input.reference, await unchangedInput(place, input));
  }
  const loaded = await loadConfiguration(
    paths.get(undefined) as string,
    (reference) => paths.get(reference) ?? '',
    rules,
  );
  // Where a run is valued and kept is a matter of today.
  const portfolio = { ...loaded.settings.portfolio, control: undefined };
  const parallel_run = loaded.settings.parallel_run && { ...loaded.settings.parallel_run, file: undefined };
  const claims = loaded.settings.claims && { ...loaded.settings.claims, file: undefined, control: undefined };
  const settings = { ...loaded.settings, portfolio, claims, parallel_run, redis: undefined, out: undefined };
  return withCurves({ ...loaded, settings }, parsePeriod(request.period));
}
