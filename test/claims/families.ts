import { draws, list, total } from '../draws';
import { dualValue, ranges } from './duality-families';
import { envelope, plan } from './linear-families';
import { bangBang, eitherOr, plantedControl, restated } from './modelling-families';

// Each family gives a problem, and a judge that says what is wrong with a result. No judge uses the product's code.

/** The last two leading minors of a matrix of whole numbers, by Bareiss's elimination. */
function lastPivots(matrix) {
  let before = 1n;
  for (let k = 0; k < matrix.length - 1; k++) {
    for (let i = k + 1; i < matrix.length; i++)
      for (let j = k + 1; j < matrix.length; j++)
        matrix[i][j] = (matrix[i][j] * matrix[k][k] - matrix[i][k] * matrix[k][j]) / before;
    before = matrix[k][k];
  }
  return [matrix.at(-1).at(-1), before];
}

/** The least sum of squares of a polynomial through whole numbers, in exact arithmetic. */
function leastSquares(times, data, degree) {
  const columns = [...list(degree + 1, (k) => times.map((t) => BigInt(t) ** BigInt(k))), data.map(BigInt)];
  const [top, bottom] = lastPivots(columns.map((a) => columns.map((b) => a.reduce((sum, v, i) => sum + v * b[i], 0n))));
  return Number((top * 10n ** 9n) / bottom) / 1e9;
}

function judgeMinimum(best, { status, objective, global, notes }) {
  if (status === 'unbounded' || status === 'infeasible') return status;
  if (global?.bound > best + 1e-5 * Math.abs(best)) return `a bound of ${global.bound}, above ${best}`;
  const isShort = objective > best + 0.02 * Math.abs(best);
  if (isShort && notes.some(({ message }) => /fit as well/.test(message))) return 'other values fit better';
  return isShort && status === 'optimal' ? `optimal at ${objective}, above ${best}` : undefined;
}

function readings({ between, pick, real }) {
  const [first, step] = pick([
    [1990, 1],
    [273, 2],
    [45000, 7],
    [1.7e9, 1],
    [1.7e9, 3600],
    [1.7e9, 86400],
    [101325, 50],
  ]);
  const times = list(between(9, 30), (i) => first + step * i);
  const data = times.map((_, i) => Math.round(50 + 30 * Math.sin((9 * i) / times.length) + real(0, 6)));
  const degree = between(1, 5);
  const names = list(degree + 1, (k) => `a${k}`);
  const head = `param t = [${times}]\nparam y = [${data}]\nvar ${names.join(', ')}`;
  const isHeldByDoubles = ((4 * first) / (times.at(-1) - first)) ** degree < 1e10;
  return { times, data, degree, head, isHeldByDoubles, curve: names.map((name, k) => `${name}*t[i]^${k}`).join(' + ') };
}

/** A polynomial by year, date, Unix time or pascal, up to degrees that doubles cannot hold. */
function trend(seed) {
  const draw = draws(seed);
  const { times, data, degree, head, curve, isHeldByDoubles } = readings(draw);
  const best = leastSquares(times, data, degree);
  const bound = draw.pick(['', '', '\na0 <= 1e40', '\na1 >= -1e40']);
  return {
    text: `${head}\nminimize sum {i in 1..${times.length}} (${curve} - y[i])^2${bound}`,
    fault: (result) => judgeMinimum(best, result),
    isReached: ({ status, objective }) => !isHeldByDoubles || (status === 'optimal' && objective < 1.001 * best),
  };
}

/** The same with other losses. The data are a polynomial plus errors that the loss cannot reduce. */
function robustTrend(seed) {
  const draw = draws(seed);
  const { times, degree, head, curve, isHeldByDoubles } = readings(draw);
  const heights = times.map((_, i) => 100 * (1 + i / 8) ** degree);
  // Each time is read twice, once too high and once too low, so any even convex loss is least on the polynomial.
  const [loss, each] = draw.pick([
    [(r) => `abs(${r})`, 3],
    [(r) => `sqrt(1 + (${r})^2)`, Math.sqrt(10)],
    [(r) => `(${r})^4`, 81],
  ]);
  const terms = [3, -3].map((error) => loss(`${curve} - h[i] + ${error}`)).join(' + ');
  const best = 2 * times.length * each;
  return {
    text: `${head.replace(/param y.*/, `param h = [${heights}]`)}\nminimize sum {i in 1..${times.length}} (${terms})`,
    fault: (result) => judgeMinimum(best, result),
    isReached: ({ status, objective }) => !isHeldByDoubles || (status === 'optimal' && objective < 1.001 * best),
  };
}

/** Each is written with whether it has a limit as u grows. */
const GROWTHS = [
  [(u, k) => `log(${u})/(${k} + log(${u}))`, true],
  [(u, k) => `${u}^0.05/(${k} + ${u}^0.05)`, true],
  [(u, k) => `atan(log(${u})/${k})`, true],
  [(u, k) => `1 - ${k}/log(1 + ${u})`, true],
  [(u, k) => `${u}/(${k} + ${u})`, true],
  [(u, k) => `log(${u}) - ${u}^0.03/${k}`, true],
  [(u, k) => `${k}*log(${u})`, false],
  [(u, k) => `${u}^0.3 + ${k}`, false],
  [(u, k) => `${u} - ${k}*sqrt(${u})`, false],
  [(u, k) => `${u}^2/(${k} + ${u})`, false],
];

function growth(seed) {
  const { pick, magnitude } = draws(seed);
  const [formula, hasLimit] = pick(GROWTHS);
  const [weight, k] = [magnitude(-6, 9), magnitude(0, 2)];
  const text = pick([
    `var y >= 1\nmaximize ${weight}*(${formula('y', k)})`,
    `var x, y >= 1\nminimize -${weight}*(${formula('(x + y)', k)})\nx <= 2y`,
    `var y >= 1\nvar s\nmaximize ${weight}*s\ns <= ${formula('y', k)}`,
  ]);
  return {
    text,
    fault: ({ status }) => (status === (hasLimit ? 'unbounded' : 'optimal') ? status : undefined),
    isReached: ({ status }) => hasLimit || status === 'unbounded',
  };
}

/** A line through the origin, with blanks that every slope meets, in each way of writing a sum of squares. */
function blanks(seed) {
  const { between, pick, real, magnitude } = draws(seed);
  const unit = magnitude(-1, 5);
  const doses = [
    ...list(between(1, 3), () => 0),
    ...list(between(2, 6), (i) => i + 1),
    ...list(between(0, 2), () => 0),
  ];
  const effects = doses.map((dose) => (dose === 0 && between(0, 2) > 0 ? 0 : unit * (2 * dose + real(0.1, 0.9))));
  const each = `sum {i in 1..${doses.length}}`;
  const [objective, isWeighted] = pick([
    ['sum((a*x - y).^2)'],
    ["(a*x - y)'*(a*x - y)"],
    ['norm(a*x - y)'],
    [doses.map((_, i) => `(y[${i + 1}] - a*x[${i + 1}])^2`).join(' + ')],
    [doses.map((dose, i) => `(${effects[i]} - a*${dose})^2`).join(' + ')],
    [`${each} (y[i] - a*x[i])^2`],
    [`${each} w[i]*(a*x[i] - y[i])^2`, true],
    [`${each} (a*x[i] - y[i])^2/(1/w[i])`, true],
  ]);
  const weights = doses.map(() => (isWeighted ? pick([0.5, 2, 4]) : 1));
  const sum = (term) => total(doses.map((x, i) => weights[i] * term(x, effects[i])));
  const slope = sum((x, y) => x * y) / sum((x) => x * x);
  const error = Math.sqrt(sum((x, y) => (slope * x - y) ** 2) / (doses.length - 1) / sum((x) => x * x));
  return {
    text: `param x = [${doses}]\nparam y = [${effects}]\n${isWeighted ? `param w = [${weights}]\n` : ''}var a\nminimize ${objective}`,
    fault: ({ variables: [{ standardError }] }) =>
      Math.abs(standardError / error - 1) > 1e-4 ? `a standard error of ${standardError}, not ${error}` : undefined,
    isReached: ({ variables }) => variables[0].standardError > 0,
  };
}

const PHIS = {
  phi1: (a) => a,
  phi2: (a) => (1 + a / 3) ** 3 - 1,
  phi3: (a) => a * (Math.log1p(a * a) + 1),
  phi4: (a) => a + a ** 3,
};

/** The paper's first iterate on p·x² + q·y² with x + y ≥ b. On each line x + y = s the least f is known, which leaves one variable. */
function firstIterate(seed) {
  const { pick, magnitude } = draws(seed);
  const [p, q, b, phi] = [magnitude(-1, 1), magnitude(-1, 1), magnitude(0, 3), pick(Object.keys(PHIS))];
  const φ = PHIS[phi];
  const λ = (φ(b) * (φ(b * (1 + 1e-6)) - φ(b * (1 - 1e-6)))) / (2e-6 * b);
  const c = Math.max(1, λ * λ);
  const f = (g) => ((p * q) / (p + q)) * (b - g) ** 2;
  const L = (g) => f(g) + (Math.max(0, φ(c * g) + λ) ** 2 - λ * λ) / (2 * c);
  const inside = list(4000, (k) => -b * 10 ** (-k / 100));
  const grid = [...inside, ...inside.map((g) => -g).reverse()];
  const refined = (start) => {
    let g = start;
    for (let step = Math.abs(g) / 40; step > 1e-12 * Math.abs(g); step /= 1.5)
      g = [g, g - step, g + step].reduce((u, v) => (L(v) < L(u) ? v : u));
    return g;
  };
  // Under a nonconvex φ there can be several, and a local step 2 may take any.
  const minima = grid.filter((g, k) => L(g) < L(grid[k - 1]) && L(g) <= L(grid[k + 1])).map((g) => f(refined(g)));
  return {
    text: `var x, y\nminimize ${p}x^2 + ${q}y^2\nx + y >= ${b}`,
    options: { method: 'paper', phi, search: 'local', maxIterations: 1 },
    fault: ({ history: [, { objective }] }) =>
      minima.some((value) => Math.abs(objective / value - 1) < 1e-5) ? undefined : `L still falls at ${objective}`,
    isReached: () => true,
  };
}

/** Judges a result by a point that is known in closed form, and is the only answer. */
function judgedByPoint(text, answer) {
  const errorOf = ({ variables }) =>
    Math.max(
      ...Object.entries(answer).map(([name, value]) =>
        Math.abs(variables.find((row) => row.name === name).value / value - 1),
      ),
    );
  return {
    text,
    fault: (result) =>
      result.status === 'unbounded' ||
      (result.status === 'infeasible' && result.global?.proved) ||
      (result.status === 'optimal' && !(errorOf(result) < 1e-3))
        ? `${result.status}, and off by ${errorOf(result)}`
        : undefined,
    isReached: ({ status }) => status === 'optimal',
  };
}

/** Orbits in SI, about bodies from an asteroid to a star. */
function orbit(seed) {
  const { pick, magnitude, real } = draws(seed);
  const [mu, near] = [magnitude(5, 20), magnitude(4, 11)];
  const far = near * real(1.2, 30);
  const speed = (r) => Math.sqrt(mu * (2 / r - 2 / (near + far)));
  const period = 2 * Math.PI * Math.sqrt(near ** 3 / mu);
  const spin = Math.sqrt(mu * near);
  return pick([
    () => judgedByPoint(`var r, v >= 0\nv^2 = ${mu}/r\n2pi*r = v*${period}`, { r: near, v: spin / near }),
    () => judgedByPoint(`var r >= 0\nminimize ${spin}^2/(2r^2) - ${mu}/r`, { r: near }),
    () =>
      judgedByPoint(`var p, q >= 0\np*${near} = q*${far}\np^2/2 - ${mu}/${near} = q^2/2 - ${mu}/${far}`, {
        p: speed(near),
        q: speed(far),
      }),
    () =>
      judgedByPoint(`var r, v >= 0\nmaximize v^2/2 - ${mu}/r\nr*v = ${spin}\nr >= ${near / 4}\nr <= ${near}`, {
        r: near / 4,
        v: (4 * spin) / near,
      }),
  ])();
}

/** Circuits in ohms, farads, henries and amperes. */
function circuit(seed) {
  const { pick, magnitude, real } = draws(seed);
  const [R, C, V, leak] = [magnitude(-2, 8), magnitude(-14, -3), magnitude(-3, 4), magnitude(-16, -8)];
  const drop = real(0.3, 0.7);
  const current = leak * Math.expm1(drop / 0.026);
  const ratio = real(2, 9);
  const L = R * R * C;
  return pick([
    () => judgedByPoint(`var load >= 0\nmaximize ${V}^2*load/(load + ${R})^2`, { load: R }),
    () =>
      judgedByPoint(`var v, i\ni = ${leak}*(exp(v/0.026) - 1)\nv + ${R}*i = ${drop + R * current}`, {
        v: drop,
        i: current,
      }),
    () => judgedByPoint(`var L, C >= 0\n1/sqrt(L*C) = ${1 / (R * C)}\nsqrt(L/C) = ${R}`, { L, C }),
    () =>
      judgedByPoint(`var a, b >= 0\nminimize ${R}*(a + ${C}*b/a + ${C}^2*${ratio ** 3}/b)`, {
        a: C * ratio,
        b: C * ratio ** 2,
      }),
    () =>
      judgedByPoint(`var i, j\nminimize ${R}*i^2 + ${R * ratio}*j^2\ni + j = ${V / R}`, {
        i: ((V / R) * ratio) / (1 + ratio),
        j: V / R / (1 + ratio),
      }),
  ])();
}

/** A weak acid and a complex that it forms, in mol/L. The amounts are chosen first, and the constants follow. */
function equilibrium(seed) {
  const { magnitude, between } = draws(seed);
  const answer = Object.fromEntries(['H', 'A', 'M', 'HA', 'MA'].map((name) => [name, magnitude(-30, -1)]));
  const { H, A, M, HA, MA } = answer;
  const n = between(1, 3);
  const rows = [
    [`H*A = ${(H * A) / HA}*HA`, (x) => [x.H * x.A, ((H * A) / HA) * x.HA]],
    [`M*A^${n} = ${(M * A ** n) / MA}*MA`, (x) => [x.M * x.A ** n, ((M * A ** n) / MA) * x.MA]],
    [`H + HA = ${H + HA}`, (x) => [x.H + x.HA, H + HA]],
    [`M + MA = ${M + MA}`, (x) => [x.M + x.MA, M + MA]],
    [`A + HA + ${n}MA = ${A + HA + n * MA}`, (x) => [x.A + x.HA + n * x.MA, A + HA + n * MA]],
  ];
  return {
    text: `var H, A, M, HA, MA >= 0\n${rows.map(([text]) => text).join('\n')}`,
    fault({ status, variables, global }) {
      const x = Object.fromEntries(variables.map(({ name, value }) => [name, value]));
      const broken = rows.find(([, sides]) => !(Math.abs(sides(x)[0] / sides(x)[1] - 1) < 1e-4));
      return status === 'optimal' ? broken?.[0] : global?.proved ? status : undefined;
    },
    isReached: ({ status }) => status === 'optimal',
  };
}

/** A box of least cost for its volume, with a price for each pair of faces. At the optimum all three cost the same. */
function box(seed) {
  const { magnitude } = draws(seed);
  const [volume, a, b, c] = [magnitude(-24, 18), magnitude(-6, 9), magnitude(-6, 9), magnitude(-6, 9)];
  const share = Math.cbrt(a * b * c * volume ** 2);
  const judged = judgedByPoint(`var x, y, z >= 0\nminimize ${a}*y*z + ${b}*x*z + ${c}*x*y\nx*y*z >= ${volume}`, {
    x: (a * volume) / share,
    y: (b * volume) / share,
    z: (c * volume) / share,
  });
  return { ...judged, fault: (result) => judged.fault(result) ?? judgeMinimum(3 * share, result) };
}

/** A slow drift of a large, precisely measured value. The oracle takes the offset out first. */
function drift(seed) {
  const { between, magnitude, pick, real } = draws(seed);
  const [offset, step] = [magnitude(-9, 10), magnitude(-3, 7)];
  const unit = offset * 10 ** -between(3, 10);
  const data = list(between(5, 12), (i) => offset + unit * (i + real(-0.2, 0.2)));
  const middle = (data.length - 1) / 2;
  const rises = data.map((value) => value - offset);
  const slope = total(rises.map((rise, i) => rise * (i - middle))) / total(rises.map((_, i) => (i - middle) ** 2));
  const best = total(rises.map((rise, i) => (rise - total(rises) / data.length - slope * (i - middle)) ** 2));
  const head = `param t = [${data.map((_, i) => i * step)}]\nparam y = [${data}]\nvar f, d${pick(['', ' >= 0'])}`;
  return {
    text: `${head}\nminimize sum((f + d*t - y).^2)`,
    fault: (result) => judgeMinimum(1.001 * best, result),
    isReached: ({ status }) => status === 'optimal',
  };
}

/** A product to be made large. Its origin is a KKT point with no curvature, and the worst point there is. */
function product(seed) {
  const { between, magnitude, pick } = draws(seed);
  const factors = list(between(2, 4), (j) => ({ name: `x${j}`, power: between(1, 3), price: magnitude(-6, 12) }));
  const [gain, budget] = [magnitude(-6, 6), magnitude(-6, 6)];
  const degree = total(factors.map(({ power }) => power));
  const head = `var ${factors.map(({ name }) => name).join(', ')} >= 0
maximize ${gain}*${factors.map(({ name, power }) => `${name}^${power}`).join('*')}`;
  if (seed % 4 === 0)
    return {
      text: `${head}*x1\nx0^${factors[0].power}*x1^${factors[1].power} <= ${budget}\nx0 <= ${1 / factors[0].price}`,
      fault: ({ status }) => (['optimal', 'infeasible'].includes(status) ? status : undefined),
      isReached: () => true,
    };
  const best = factors.reduce((value, { power, price }) => value * ((budget * power) / degree / price) ** power, gain);
  const spent = factors.map(({ name, price }) => `${price}*${name}`).join(' + ');
  const negated = ({ objective, global, ...rest }) => ({
    ...rest,
    objective: -objective,
    global: { bound: -(global?.bound ?? Infinity) },
  });
  return {
    text: `${head}\n${spent} <= ${budget}${pick(['', '\nstart x0 = 0, x1 = 0'])}`,
    fault: (result) => judgeMinimum(-best, negated(result)),
    isReached: ({ status }) => status === 'optimal',
  };
}

export const CLAIM_FAMILIES = {
  product,
  drift,
  equilibrium,
  box,
  trend,
  robustTrend,
  growth,
  blanks,
  firstIterate,
  orbit,
  circuit,
  plan,
  envelope,
  plantedControl,
  bangBang,
  restated,
  eitherOr,
  dualValue,
  ranges,
};
