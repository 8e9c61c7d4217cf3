import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { unlessMissing } from '../files/disk.js';
import { sha256 } from '../files/hashes.js';
import { RUN_FILES } from '../record/manifest.js';
import { manifestOf, type RunPlace } from '../record/runs.js';
import type { BookResults } from './book.js';
import type { Ifrs17Posting } from './journal.js';
import { type BookState, stateIn } from './state.js';

/** ifrs17.json */
export interface StoredResults extends BookResults {
  /** With a ledger: the rows of its journal. */
  readonly journal?: readonly Ifrs17Posting[];
}

/** One of a finished run's IFRS 17 files, once it is known to be what the run wrote. */
function sealedFile(place: RunPlace, name: string): Buffer {
  const { ifrs17, outputs, pruned } = manifestOf(place);
  if (ifrs17?.status !== 'measured')
    throw new InputError(`Run ${place.run_id} of ${place.period} has no IFRS 17 part.`);
  const bytes = unlessMissing(() => readFileSync(join(place.directory, name)));
  if (bytes && sha256(bytes) === outputs.find((own) => own.name === name)?.sha256) return bytes;
  throw new InputError(
    `The file ${name} of run ${place.run_id} ${bytes ? 'has been altered' : pruned ? 'has been pruned' : 'is missing'}.`,
  );
}

export const storedResults = (place: RunPlace): StoredResults =>
  JSON.parse(String(sealedFile(place, RUN_FILES.ifrs17_results)));
export const storedState = (place: RunPlace): BookState => stateIn(sealedFile(place, RUN_FILES.ifrs17_state));
export const storedClasses = (place: RunPlace): Buffer => sealedFile(place, RUN_FILES.ifrs17_classes);
