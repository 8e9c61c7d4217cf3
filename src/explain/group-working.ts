import type { GroupResults } from '../actuarial/ifrs17/disclosures.js';
import type { Model } from '../actuarial/ifrs17/group.js';
import { listed, quoted } from '../basis/tables/reading.js';
import { InputError } from '../errors.js';
import type { BookResults, NamedResults } from '../ifrs17/book.js';

/** A table of the working: its headings, then each line's label and amounts. A blank amount is undefined. */
export interface WorkingTable {
  readonly headings: readonly string[];
  readonly lines: readonly (readonly [label: string, ...amounts: (number | undefined)[]])[];
}

export function groupNamed({ groups, period }: BookResults, name: string): NamedResults {
  const group = groups.find((own) => own.name.toLowerCase() === name.trim().toLowerCase());
  if (group) return group;
  const alike = groups.filter(({ portfolio }) => name.startsWith(portfolio));
  const names = (alike.length > 0 ? alike : groups).map((own) => own.name).reverse();
  throw new InputError(`There is no group ${quoted(name)} at ${period}. There are ${listed(names)}.`);
}

const _ = undefined;

function rollForward(model: Model, { opening, closing, steps, p100 }: GroupResults): WorkingTable {
  const cash = p100.premiums.coverage + p100.acquisition_paid.coverage + p100.investment.coverage;
  const isVariableFee = model === 'vfa';
  const [pvInterest, riskInterest] = isVariableFee ? [0, 0] : [steps.pv_interest, steps.risk_interest];
  return {
    headings: ['Remaining coverage', 'PV', 'RA', 'CSM', model === 'held' ? 'Loss recovery' : 'Loss component'],
    lines: [
      ['Opening', opening.pv, opening.risk, opening.csm, opening.loss_component],
      ['1. New contracts', steps.new_outflows + steps.new_inflows, steps.new_risk, steps.new_csm, steps.new_loss],
      ['2. Interest at locked-in rates', pvInterest, riskInterest, steps.csm_interest, _],
      ['3. Expected service', -steps.expected_service, -steps.risk_release, _, _],
      ["4. The loss component's interest", _, _, _, steps.loss_interest],
      ['   and its allocation', _, _, _, -steps.loss_allocated],
      ['5. Premiums, less acquisition and investment components', cash, _, _, _],
      ['   less premium experience that is revenue', -steps.premium_experience, _, _, _],
      ['6. Future service', steps.pv_change, steps.risk_change, steps.csm_change, steps.loss_change],
      ['7. Release', _, _, -steps.csm_release, _],
      [
        isVariableFee ? '8. Return on the underlying items' : '8. Effect of current rates',
        steps.pv_finance - pvInterest,
        steps.risk_finance - riskInterest,
        _,
        _,
      ],
      ['Closing', closing.pv, closing.risk, closing.csm, closing.loss_component],
    ],
  };
}

function allocation({ opening, closing, steps, p100 }: GroupResults): WorkingTable {
  return {
    headings: ['Remaining coverage', 'Unearned', 'Acquisition', 'Loss component'],
    lines: [
      ['Opening', opening.unearned, opening.acquisition, opening.loss_component],
      [
        'Cash, less investment components',
        p100.premiums.coverage + p100.investment.coverage,
        -p100.acquisition_paid.coverage,
        _,
      ],
      ['Earned and amortised', -steps.premium_earned, -steps.amortisation, _],
      ['Change in the loss', _, _, steps.loss_change],
      ['Closing', closing.unearned, closing.acquisition, closing.loss_component],
    ],
  };
}

/** A group's roll-forward, the figures behind its steps, and its statement. */
export function groupWorking({ model, results }: NamedResults): WorkingTable[] {
  const { steps, closing, statement, p100 } = results;
  const across = (row: object): number => Object.values(row).reduce((sum, amount) => sum + amount);
  const behind: WorkingTable['lines'] =
    model === 'paa'
      ? [['PV + RA, which test for a loss', closing.fulfilment]]
      : [
          ['Experience within step 6', steps.future_experience],
          ['CSM before its release', steps.csm_before_release],
          ['Acquisition not yet amortised', closing.acquisition],
          ['Accumulated OCI', closing.oci],
        ];
  return [
    model === 'paa' ? allocation(results) : rollForward(model, results),
    {
      headings: ['Behind it', 'Amount'],
      lines: [
        ['Units provided', steps.units_provided],
        ['Units still to come', steps.units_left],
        ...behind,
        ['Incurred claims', closing.incurred_claims],
        ['Liability', closing.liability],
      ],
    },
    {
      headings: ['Profit or loss', 'Amount'],
      lines: [
        ['Revenue', statement.revenue],
        ['  Incurred claims and expenses, less the allocation', across(p100.incurred)],
        ['  Past service', across(p100.past_service)],
        ['  Amortisation of acquisition', steps.amortisation],
        ['  Losses, less reversals', across(p100.losses)],
        ['Service expenses', statement.service_expenses],
        ['Finance expenses', statement.finance_expenses],
        ['Profit', statement.profit],
        ['Expenses in OCI', statement.oci_expenses],
      ],
    },
  ];
}
