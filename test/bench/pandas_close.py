"""Usage: pandas_close.py PORTFOLIO OUT. The script an actuary would write instead: close.yaml at 2025-12-31,
vectorised, with no validation, workbook or audit trail. Prints the total reserve."""
import pathlib
import sys

import numpy as np
import pandas as pd

q = pd.read_csv(pathlib.Path(__file__).parent / '../../tables/tmi-2019.csv')[['male', 'female']].to_numpy().T
end, v = q.shape[1], 1 / 1.05
D = np.hstack([np.ones((2, 1)), np.cumprod((1 - q) * v, axis=1)])
C = np.hstack([D[:, :-1] * q * v, np.zeros((2, 1))])
N, M = (a[:, ::-1].cumsum(axis=1)[:, ::-1] for a in (D, C))

book = pd.read_csv(sys.argv[1])
sex, x, m, S = (book.sex == 'F').to_numpy(int), book.issue_age.to_numpy(), book.frequency.to_numpy(), book.sum_assured.to_numpy()
last = np.where(book.term.isna(), end, x + book.term.fillna(0)).astype(int)
paid = x + book.premium_term.to_numpy()
survival = (book['product'] != 'TERM').to_numpy(float)

issue, at = pd.to_datetime(book.issue_date).to_numpy().astype('M8[D]'), np.datetime64('2025-12-31')
month = issue.astype('M8[M]')
day, months = issue - month.astype('M8[D]'), (at.astype('M8[M]') - month).astype(int)


def fraction(step):
    start, stop = (np.minimum((month + k).astype('M8[D]') + day, (month + k + 1).astype('M8[D]') - 1)
                   for k in (months // step * step, (months // step + 1) * step))
    return (at - start) / (stop - start)


def benefits(y):
    return (M[sex, y] - M[sex, last] + survival * D[sex, last]) / D[sex, y]


def annuity(y):
    return np.where(y < paid, (N[sex, y] - N[sex, paid] - (m - 1) / (2 * m) * (D[sex, y] - D[sex, paid])) / D[sex, y], 0)


t, f, P = months // 12, fraction(12), benefits(x) / annuity(x)
now, then = (benefits(y) - P * annuity(y) for y in (x + t, x + t + 1))
premium = np.where(x + t < paid, P, 0)
raw = (1 - f) * now + f * then + premium / m * (1 - fraction(12 // m))
result = book[['policy_id', 'product', 'sum_assured']].assign(duration=t, **{
    name: (S * unit).round(2) for name, unit in dict(
        net_premium=P, valuation_premium=premium, terminal_reserve=now, next_terminal_reserve=then,
        unfloored_reserve=raw, reserve=np.maximum(raw, 0)).items()})
result.to_csv(sys.argv[2], index=False)
print(f'{result.reserve.sum():.2f}')
