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
  /** Present once the whole file has been read for its columns' forms. */
  settlement?: Settlement;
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
): Promise<Settlement> {
  const { layout } = portfolio;
  const evidence: Evidence = {};
  const survey = (chunk: Chunk) =>
    runOn<Evidence>(executor, { kind: 'survey', layout, firstLine: chunk.start.line }, chunk);
  for await (const { meta } of inOrder(portfolio.chunks(chunkBytes), inFlight(executor), survey))
    addEvidence(evidence, meta);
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

/**
 * Values the rest of the portfolio. A clean file takes one pass. At the first cell whose meaning depends on its
 * column's form, the whole file is surveyed and the valuation starts again.
 */
export async function gather(
  executor: Executor,
  portfolio: Portfolio,
  chunkBytes: number,
  receiver: Receiver,
  gathered: Gathered = nothingGathered(portfolio),
): Promise<Gathered> {
  const layout = settledLayout(portfolio.layout, gathered.settlement);
  const chunks = portfolio.chunks(chunkBytes, gathered.place);
  try {
    for await (const { result, next } of valueChunks(executor, layout, chunks, gathered.seen)) {
      gathered.tally.merge(result.meta.tally);
      gathered.tally.rejects.refuseDoubts(gathered.settlement?.doubts);
      limitCurrencies(gathered.tally, layout);
      gathered.place = next;
      await receiver.take(result.parts, gathered);
      freeBuffers(result.parts);
    }
    return gathered;
  } catch (error) {
    if (error !== SURVEY_NEEDED) throw error;
  }
  const settlement = await surveyPortfolio(executor, portfolio, chunkBytes);
  receiver.restart();
  return gather(executor, portfolio, chunkBytes, receiver, { ...nothingGathered(portfolio), settlement });
}
