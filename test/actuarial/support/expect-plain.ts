import { expectNear } from './expect-near.js';
import { plainReserves } from './plain-reserves.js';
import { contractOf, type Plan } from './plan.js';

/** The product's whole schedule equals the plainly summed one. */
export function expectPlainSchedule(plan: Plan, tolerance?: number): void {
  const [contract, plain] = [contractOf(plan), plainReserves(plan)];
  expectNear(contract.cover.term, plain.n, 'n');
  expectNear(contract.netPremium, plan.paidUp ? 0 : plain.P, 'P', tolerance);
  for (let t = 0; t <= plain.n; t++) {
    expectNear(contract.terminalReserve(t), plain.V(t), `V_${t}`, tolerance);
    expectNear(contract.valuationPremium(t), plain.premium(t), `π_${t}`, tolerance);
  }
}
