import { Random } from '../../src/sample/random.js';

const CASH = ['premium', 'acquisition', 'claims', 'expenses', 'investment'];

export const randomCurve = (random) => [1, 3, 7].map((years) => [years, -0.005 + 0.09 * random.next()]);

/** Cover of two to four years from a month, which may well make a loss. */
function tranche(random, month) {
  const months = Array.from({ length: random.between(20, 48) }, (_, k) => month + k);
  const size = 10 ** random.between(2, 4) * (0.5 + random.next());
  const each = (share, keeps = (_) => true) =>
    months.filter(keeps).map((own) => [own, random.next(), size * share * (0.5 + random.next())]);
  const step = random.pick([1, 12, 99]);
  return {
    month,
    curve: randomCurve(random),
    expected: {
      premium: each(Math.min(step, months.length), (own) => (own - month) % step === 0),
      acquisition: each(1, (own) => own < month + 14 && (own - month) % 12 === 0),
      claims: each(0.2 + 0.7 * random.next()),
      expenses: each(0.08),
      investment: each(random.pick([0, 0.25])),
      risk: each(0.05),
      units: each(30),
    },
  };
}

const mapped = (vector, change) =>
  Object.fromEntries(Object.entries(vector).map(([type, flows]) => [type, change(flows, type)]));

/** A group of one cohort from its first contract until nothing is left, in the form of the fixtures' cases. */
export function randomCase(seed, policy = {}, every = undefined) {
  const random = new Random(seed);
  const model = policy.model ?? random.pick(['general', 'general', 'paa', 'vfa', 'held']);
  const chosen = {
    model,
    interim: random.pick(['year_to_date', 'period']),
    oci: ['general', 'held'].includes(model) && random.next() < 0.6,
    discount_risk: random.next() < 0.7,
    discount_units: random.next() < 0.4,
    premium_to_future: random.pick([1, 0, 0.4]),
    expense_acquisition: model === 'paa' && random.next() < 0.5,
    recovery_share: model === 'held' ? 0.3 : 0,
    ...policy,
  };
  const tranches = [1, ...[2, 5, 6, 11].filter(() => random.next() < 0.5)].map((month) => tranche(random, month));
  const step = every ?? random.pick([1, 3, 6, 12]);
  const periods = [];
  let [expected, underlyingLoss] = [{}, 0];
  for (let end = step; end <= 72; end += step) {
    const fresh = tranches.filter(({ month }) => month > end - step && month <= end);
    const foreseen = mapped(tranches[0].expected, (_, type) =>
      [expected, ...fresh.map((own) => own.expected)].flatMap((own) => own[type] ?? []),
    );
    const due = (type) => foreseen[type].reduce((sum, [month, , amount]) => sum + (month <= end ? amount : 0), 0);
    const factors = mapped(foreseen, () => (random.next() < 0.4 ? 0.75 + 0.5 * random.next() : 1));
    expected = mapped(foreseen, (flows, type) =>
      flows.filter(([month]) => month > end).map(([month, at, amount]) => [month, at, amount * factors[type]]),
    );
    const isCovered = expected.units.length > 0;
    const unpaid = isCovered ? due('claims') * random.next() : 0;
    const loss = isCovered ? Math.max(-underlyingLoss, due('claims') * (random.next() - 0.5)) : 0;
    underlyingLoss = isCovered ? 0.9 * (underlyingLoss + loss) : 0;
    periods.push({
      end,
      curve: randomCurve(random),
      new: fresh,
      actual: Object.fromEntries(CASH.map((type) => [type, due(type) * (0.8 + 0.4 * random.next())])),
      incurred: {
        pv: unpaid,
        risk: 0.1 * unpaid,
        investment: 0.2 * unpaid,
        past: 0.05 * unpaid,
        past_risk: -0.01 * unpaid,
        finance: 0.01 * unpaid,
      },
      underlying: {
        vfa: { return: due('claims') * (random.next() - 0.3) },
        held: { loss, loss_component: underlyingLoss },
      }[model],
      expected,
    });
  }
  return { policy: chosen, periods };
}
