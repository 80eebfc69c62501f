// Dual values against a fine grid, and ranges against solves by enumeration of the vertices.

import { draws, list, total } from '../draws';

const GRID = 400;

/** The top of a concave function of one number, by golden sections. */
function topOf(concave, low, high) {
  for (let step = 0; step < 40; step++) {
    const [left, right] = [low + 0.382 * (high - low), low + 0.618 * (high - low)];
    if (concave(left) < concave(right)) low = left;
    else high = right;
  }
  return concave(low);
}

/** Two wavy terms on a square, tied by one or two constraints that the middle satisfies. */
export function dualValue(seed) {
  const { real, between, pick, magnitude } = draws(seed);
  const [size, money, sense] = [magnitude(-6, 6), magnitude(-4, 6), pick([1, -1])];
  const isWhole = pick([false, false, true]);
  const cubics = list(2, () => list(3, () => real(-2, 2)));
  const rows = list(between(1, 2), (i) => ({
    slopes: list(2, () => real(-1, 1)),
    bend: pick([0, real(-0.5, 0.5)]),
    room: real(0.05, 0.4),
    isEquality: i === 0 && !isWhole && pick([false, false, true]),
    unit: magnitude(-3, 5),
  })).map((row) => (row.isEquality ? { ...row, room: 0 } : row));
  const names = [`(x/${size})`, isWhole ? 'y' : `(y/${size})`];
  const text = `var x in [${-size}, ${size}]
var y ${isWhole ? 'integer >= -1, <= 1' : `in [${-size}, ${size}]`}
${sense > 0 ? 'minimize' : 'maximize'} ${sense * money}*(9 + ${names.map((name, j) => cubics[j].map((weight, k) => `(${weight})*${name}^${k + 1}`).join(' + ')).join(' + ')})
${rows.map(({ slopes, bend, room, isEquality, unit }) => `${unit}*((${slopes[0]})*${names[0]} + (${slopes[1]})*${names[1]} + (${bend})*${names[0]}^2) ${isEquality ? '=' : '<='} ${unit * room}`).join('\n')}`;

  const grids = [GRID, isWhole ? 2 : GRID].map((steps) => list(steps + 1, (k) => (2 * k) / steps - 1));
  const dual = (λ) => {
    const parts = grids.map((grid, j) => {
      const [a, b, c] = cubics[j];
      const [slope, bend] = [
        total(rows.map(({ slopes }, i) => λ[i] * slopes[j])),
        j === 0 ? total(rows.map((row, i) => λ[i] * row.bend)) : 0,
      ];
      return grid.reduce((least, at) => Math.min(least, at * (a + slope + at * (b + bend + at * c))), Infinity);
    });
    return 9 + total(parts) - total(rows.map(({ room }, i) => λ[i] * room));
  };
  const over = (i, concave) => (rows[i] ? topOf(concave, rows[i].isEquality ? -300 : 0, 300) : concave(0));
  return {
    text,
    request: { duality: true },
    fault({ duality, objective }) {
      if (!duality) return undefined;
      const found = (sense * duality.dualValue) / money;
      if (duality.dualValue === null || found > (sense * objective) / money + 1e-4)
        return `a dual value of ${found}, past the optimum`;
      const [best, own] = [
        over(0, (a) => over(1, (b) => dual([a, b]))),
        dual(duality.multipliers.map((λ, i) => (λ * rows[i].unit) / money)),
      ];
      const isOff = Math.abs(found - own) > 3e-3 || found < best - 3e-3;
      return duality.proved && isOff
        ? `a dual value of ${found}, where the grid has ${own} there and ${best} at best`
        : undefined;
    },
    isReached: ({ duality }) => duality?.proved === true,
  };
}

const determinant = ([a, b, c]) =>
  total(list(3, (k) => a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3])));

/** max costs·x for x ≥ 0 in three variables, by Cramer's rule at every vertex. */
function bestVertex(costs, rows) {
  const all = [...rows, ...list(3, (j) => ({ weights: list(3, (k) => -Number(j === k)), limit: 0 }))];
  const valueOf = (weights, x) => total(weights.map((weight, j) => weight * x[j]));
  const triples = all.flatMap((a, i) => all.slice(0, i).flatMap((b, k) => all.slice(0, k).map((c) => [a, b, c])));
  const vertices = triples.map((triple) =>
    list(
      3,
      (j) =>
        determinant(triple.map(({ weights, limit }) => weights.with(j, limit))) /
        determinant(triple.map(({ weights }) => weights)),
    ),
  );
  const feasible = vertices.filter((x) => all.every(({ weights, limit }) => valueOf(weights, x) <= limit + 1e-11));
  return Math.max(...feasible.map((x) => valueOf(costs, x)));
}

/** Just inside each end of a range the optimum must follow its price, and just outside it must not. */
export function ranges(seed) {
  const { real, between, pick, magnitude } = draws(seed);
  const [money, sense] = [magnitude(-3, 7), pick([1, -1])];
  const sizes = list(3, () => magnitude(-4, 6));
  const costs = list(3, () => real(-0.3, 2));
  const rows = list(between(2, 5), (i) => ({
    weights: list(3, () => real(i === 0 ? 0.2 : -0.5, 1)),
    limit: real(1, 3),
    unit: pick([1, -1]) * magnitude(-4, 6),
    shift: pick([0, real(0, 1)]),
  }));
  const written = (weights, unit) => weights.map((weight, j) => `(${(unit * weight) / sizes[j]})*x${j}`).join(' + ');
  const text = `var x0, x1, x2 >= 0
${sense > 0 ? 'maximize' : 'minimize'} ${written(costs, sense * money)}
${rows.map(({ weights, limit, unit, shift }) => `${written(weights, unit)} + (${unit * shift}) ${unit > 0 ? '<=' : '>='} ${unit * (limit + shift)}`).join('\n')}`;

  function faultOf(range, toOwn, now, optimumAt, slope) {
    const ends = range.map((end, k) => toOwn(end ?? (k === 0 ? -Infinity : Infinity))).sort((a, b) => a - b);
    const miss = (at) => Math.abs(optimumAt(at) - optimumAt(now) - slope * (at - now));
    const isWrong = (end, k) => {
      const step = (k === 0 ? -1 : 1) * (Number.isFinite(end) ? 1e-3 * Math.max(1, Math.abs(end)) : 50);
      if (!Number.isFinite(end)) return !(miss(now + step) < 1e-5);
      return !(miss(end - 1e-6 * (end - now)) < 1e-5 * (1 + Math.abs(end))) || miss(end + 100 * step) < 1e-9;
    };
    return ends[0] > now || ends[1] < now || ends.some(isWrong) ? `the range ${ends} about ${now}` : undefined;
  }

  return {
    text,
    request: { ranges: true },
    fault: ({ constraints, variables }) =>
      constraints[0].range &&
      [
        ...rows.map(({ limit, unit, shift }, i) =>
          faultOf(
            constraints[i].range,
            (end) => end / unit - shift,
            limit,
            (at) => bestVertex(costs, rows.with(i, { ...rows[i], limit: at })),
            (sense * constraints[i].shadowPrice * unit) / money,
          ),
        ),
        ...costs.map((cost, j) =>
          faultOf(
            variables[j].costRange,
            (end) => (sense * end * sizes[j]) / money,
            cost,
            (at) => bestVertex(costs.with(j, at), rows),
            variables[j].value / sizes[j],
          ),
        ),
      ].find(Boolean),
    isReached: ({ constraints }) => constraints[0].range !== undefined,
  };
}
