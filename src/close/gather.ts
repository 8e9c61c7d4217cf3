import { InputError } from '../errors.js';
import type { Executor } from '../execution/executor.js';
import { freeBuffers } from '../execution/free-buffers.js';
import { inOrder } from '../execution/in-order.js';
import { SURVEY_NEEDED } from '../files/forms/form.js';
import { LIMITS } from '../files/limits.js';
import type { Chunk, Place } from '../files/text/text-file.js';
import { type Settlement, settle, settledLayout } from '../portfolio/forms/settle.js';
import { addEvidence, type Evidence } from '../portfolio/forms/survey.js';
import type { Layout } from '../portfolio/layout.js';
import type { Portfolio } from '../portfolio/open-portfolio.js';
import { SeenIds } from '../portfolio/seen-ids.js';
import { Tally } from '../valuation/tally.js';
import { inFlight, runOn, valueChunks } from './value-chunks.js';

/** How far the valuation of a portfolio has come. */
export interface Gathered {
  /** Where the next chunk starts. */
  place: Place;
  tally: Tally;
  seen: SeenIds;
  /** The columns' forms, once a cell has depended on them. */
  settlement?: Settlement;
  /** Present while those are only the forms of the rows so far: what those rows showed. */
  evidence?: Evidence;
}

/** Takes each chunk's result, in the portfolio's order. Its bytes are freed afterwards. */
export interface Receiver {
  take(parts: readonly Uint8Array[], gathered: Gathered): void | Promise<void>;
  /** Forget everything taken so far. */
  restart(): void;
}

export function nothingGathered(portfolio: Portfolio): Gathered {
  return { place: portfolio.firstRow, tally: new Tally(), seen: new SeenIds(portfolio.likelyRows()) };
}

export async function surveyPortfolio(
  executor: Executor,
  portfolio: Portfolio,
  chunkBytes: number,
  chunks: Iterable<Chunk> = portfolio.chunks(chunkBytes),
): Promise<Settlement> {
  const { layout } = portfolio;
  const evidence: Evidence = {};
  const survey = (chunk: Chunk) =>
    runOn<Evidence>(executor, { kind: 'survey', layout, firstLine: chunk.start.line }, chunk);
  for await (const { meta } of inOrder(chunks, inFlight(executor), survey)) addEvidence(evidence, meta);
  return settle(layout, evidence);
}

function limitCurrencies({ currencies }: Tally, { headers, columns }: Layout): void {
  if (currencies.size <= LIMITS.currencies) return;
  const heading = headers[columns.currency ?? -1];
  const examples = [...currencies].slice(-3).join(', ');
  throw new InputError(
    `The portfolio has more than the limit of ${LIMITS.currencies} currencies, such as ${examples}. The column "${heading}" probably holds other codes. Name the right heading under portfolio.columns.currency, or set that to none.`,
  );
}

/** The forms to start again with. Those of the first chunk are taken on trial, if it needed them and left no doubt. */
async function formsFor(
  executor: Executor,
  portfolio: Portfolio,
  chunkBytes: number,
  { place, settlement }: Gathered,
): Promise<Pick<Gathered, 'settlement' | 'evidence'>> {
  const [first] = portfolio.chunks(chunkBytes);
  if (!settlement && place.line === first.start.line && first.next.offset < portfolio.end) {
    const onTrial = await surveyPortfolio(executor, portfolio, chunkBytes, [first]);
    if (Object.keys(onTrial.doubts).length === 0) return { settlement: onTrial, evidence: {} };
  }
  return { settlement: await surveyPortfolio(executor, portfolio, chunkBytes) };
}

/** Forms that are on trial stand for as long as all the rows so far would settle on them. */
function tryForms(gathered: Gathered, layout: Layout, evidence: Evidence, more: Evidence = {}): void {
  addEvidence(evidence, more);
  const settlement = settle(layout, evidence);
  if (JSON.stringify(settlement.forms) !== JSON.stringify(gathered.settlement?.forms)) throw SURVEY_NEEDED;
  gathered.settlement = settlement;
}

/**
 * Values the rest of the portfolio. At the first cell whose meaning depends on its column's form, the valuation starts
 * again with forms. The result is always that of the forms which the whole file settles on.
 */
export async function gather(
  executor: Executor,
  portfolio: Portfolio,
  chunkBytes: number,
  receiver: Receiver,
  gathered: Gathered = nothingGathered(portfolio),
): Promise<Gathered> {
  const { evidence, tally } = gathered;
  const layout = settledLayout(portfolio.layout, gathered.settlement);
  const chunks = portfolio.chunks(chunkBytes, gathered.place);
  const results = valueChunks(executor, layout, chunks, gathered.seen, evidence && portfolio.layout);
  try {
    for await (const { result, next } of results) {
      if (evidence) tryForms(gathered, portfolio.layout, evidence, result.meta.evidence);
      tally.merge(result.meta.tally);
      if (!evidence) tally.rejects.refuseDoubts(gathered.settlement?.doubts);
      limitCurrencies(tally, layout);
      gathered.place = next;
      await receiver.take(result.parts, gathered);
      freeBuffers(result.parts);
    }
    tally.rejects.refuseDoubts(gathered.settlement?.doubts);
    return gathered;
  } catch (error) {
    if (error !== SURVEY_NEEDED) throw error;
  }
  const forms = await formsFor(executor, portfolio, chunkBytes, gathered);
  receiver.restart();
  return gather(executor, portfolio, chunkBytes, receiver, { ...nothingGathered(portfolio), ...forms });
}
