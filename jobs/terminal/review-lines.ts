import { type Findings, isHeld, type Review, rejectedRows } from '../../src/record/manifest.js';
import { EXIT } from './exit.js';

export function exitCodeOf(result: Findings & Review): number {
  if (rejectedRows(result) > 0) return EXIT.withRejects;
  return isHeld(result) ? EXIT.needsReview : EXIT.complete;
}

/** They lead whatever else is printed. */
export function reviewLines({ review = [] }: Review): string[] {
  return review.length > 0 ? ['NEEDS REVIEW:', ...review.map(({ code, text }) => `  ${code}: ${text}`), ''] : [];
}
