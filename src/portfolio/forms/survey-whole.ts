import type { Assumptions } from '../../basis/assumptions.js';
import type { CivilDate } from '../../calendar/dates.js';
import { type Portfolio, READ_CHUNK_BYTES } from '../open-portfolio.js';
import { PolicyReader } from '../policy-reader.js';
import { addEvidence, type Evidence, survey } from './survey.js';

/** What all of a portfolio's rows show of its forms, read on this thread. */
export function surveyWhole(portfolio: Portfolio, assumptions: Assumptions, valuationDate: CivilDate): Evidence {
  const reader = new PolicyReader(assumptions, portfolio.layout, valuationDate);
  const evidence: Evidence = {};
  for (const { bytes, start } of portfolio.chunks(READ_CHUNK_BYTES)) {
    reader.row.load(bytes, start.line);
    addEvidence(evidence, survey(reader));
  }
  return evidence;
}
