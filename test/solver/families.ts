// Seeded problems with known answers. Each family makes a text, and a test of the result.
import { seededRandom } from '../../src/solver/random';

function dice(seed) {
  const random = seededRandom(seed);
  const between = (least, most) => Number((least + (most - least) * random()).toPrecision(6));
  const whole = (least, most) => least + Math.floor((most - least + 1) * random());
  return {
    between,
    whole,
    power: (least, most) => 10 ** whole(least, most),
    pick: (list) => list[whole(0, list.length - 1)],
  };
}

const range = (count) => Array.from({ length: count }, (_, k) => k);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const near = (value, expected, tolerance) => Math.abs(value - expected) <= tolerance * Math.max(1, Math.abs(expected));
const optimalAt = (objective) => (result) => result.status === 'optimal' && near(result.objective, objective, 1e-5);

/** Each curve with true parameters for times from `first` to `first + span`. */
const CURVES = [
  ({ between }, first, span) => {
    const [b, c] = [between(1, 4) / span, between(0, 5)];
    const a = between(2, 20) * Math.exp(b * first);
    return ['a*exp(-b*T) + c', (t) => a * Math.exp(-b * t) + c];
  },
  ({ between }, first, span) => {
    const [a, b] = [between(5, 300), between(1, 3) / (first + span)];
    return ['a*(1 - exp(-b*T))', (t) => a * (1 - Math.exp(-b * t))];
  },
  ({ between }, first, span) => {
    const [a, b] = [between(1, 100), between(0.2, 1) * (first + span)];
    return ['a*T/(b + T)', (t) => (a * t) / (b + t)];
  },
  ({ between }) => {
    const [a, b] = [between(0.5, 20), between(-1.5, 2.5)];
    return ['a*T^b', (t) => a * t ** b];
  },
  ({ between }, first, span) => {
    const [a, b, c] = [between(5, 500), between(4, 10) / span, first + between(0.3, 0.7) * span];
    return ['a/(1 + exp(-b*(T - c)))', (t) => a / (1 + Math.exp(-b * (t - c)))];
  },
  ({ between }, first, span) => {
    const [a, b, c] = [between(1, 50), first + between(0.3, 0.7) * span, between(0.15, 0.4) * span];
    return ['a*exp(-((T - b)/c)^2)', (t) => a * Math.exp(-(((t - b) / c) ** 2))];
  },
];

/** From a start of ones. The fit must be at least as good as the curve that made the data. */
function fit(seed) {
  const die = dice(seed);
  const span = die.power(0, 2) * die.between(1, 5);
  const first = span * die.pick([0.05, 0.5, 2]);
  const [formula, curve] = CURVES[seed % CURVES.length](die, first, span);
  const times = range(10).map((k) => first + (span * k) / 9);
  const errors = times.map((t) => 0.01 * curve(t) * die.between(-1, 1));
  const terms = times.map((t, k) => `(${formula.replaceAll('T', `${t}`)} - ${curve(t) + errors[k]})^2`);
  const start = ['a', 'b', 'c'].filter((name) => formula.includes(name)).map((name) => `${name} = 1`);
  const squares = total(errors.map((error) => error ** 2));
  return {
    text: `minimize ${terms.join(' + ')}\nstart ${start.join(', ')}`,
    holds: ({ status, objective }) => status === 'optimal' && objective <= squares,
  };
}

/** As many cubic equations as unknowns, with a root. */
function system(seed) {
  const { between, whole } = dice(seed);
  const n = whole(2, 5);
  const root = range(n).map(() => between(-3, 3));
  const rows = range(n).map((i) => {
    const terms = [[i], ...range(3).map(() => range(whole(1, 3)).map(() => whole(0, n - 1)))].map((factors) => ({
      factors,
      weight: between(-2, 2),
    }));
    const value = total(terms.map(({ factors, weight }) => factors.reduce((product, j) => product * root[j], weight)));
    return `${terms.map(({ factors, weight }) => [`(${weight})`, ...factors.map((j) => `x${j}`)].join('*')).join(' + ')} = ${value};`;
  });
  return {
    text: `subject to\n${rows.join('\n')}`,
    holds: ({ status, violation }) => status === 'optimal' && violation <= 1e-6,
  };
}

/** The nearest point of a ball, with each variable and function in units of its own. */
function badlyScaled(seed) {
  const { between, whole, power } = dice(seed);
  const target = range(whole(2, 4)).map(() => between(2, 5));
  const scaled = target.map((_, j) => `${power(-7, 7)}*x${j}`);
  const [weight, rowWeight] = [power(-7, 7), power(-7, 7)];
  const distance = (Math.hypot(...target) - 1) ** 2;
  return {
    text: `minimize ${weight}*(${scaled.map((x, j) => `(${x} - ${target[j]})^2`).join(' + ')})
subject to ${rowWeight}*(${scaled.map((x) => `(${x})^2`).join(' + ')}) <= ${rowWeight}`,
    holds: ({ status, objective }) => status === 'optimal' && near(objective / weight, distance, 1e-5),
  };
}

/** The first customer outweighs the rest, so the depot sits on it. */
function depot(seed) {
  const { between, whole } = dice(seed);
  const sites = range(whole(2, 6)).map(() => ({ x: between(-9, 9), y: between(-9, 9), weight: between(1, 5) }));
  sites[0].weight = between(1.05, 3) * total(sites.slice(1).map(({ weight }) => weight));
  const terms = sites.map(({ x, y, weight }) => `${weight}*sqrt((x - (${x}))^2 + (y - (${y}))^2)`);
  const cost = total(sites.map(({ x, y, weight }) => weight * Math.hypot(x - sites[0].x, y - sites[0].y)));
  return {
    text: `minimize ${terms.join(' + ')}${seed % 2 ? '\nsubject to x^2 + y^2 <= 400' : ''}`,
    holds: optimalAt(cost),
  };
}

function unattained(seed) {
  const { between, power } = dice(seed);
  const [a, b, weight] = [between(0.3, 3), between(1, 5), power(-2, 2)];
  const texts = [
    `minimize ${weight}*exp(${a}*x)`,
    `minimize ${b} + ${weight}*exp(-${a}*x) + (y - ${a})^2`,
    `maximize ${weight}*tanh(${a}*x)`,
    `var x >= 0\nmaximize ${weight}*x/(${b} + x)`,
    `var x, y >= 0\nminimize ${weight}*x\nsubject to x*y >= ${a}`,
    `minimize ${weight}*(x^2 + (x*y - ${a})^2)\nstart x = 1, y = 1`,
    `minimize ${weight}*(log(1 + exp(-${a}*x - y)) + log(1 + exp(-${b}*x + y)))`,
    `minimize ${weight}*y\nsubject to y >= exp(-${a}*x)`,
  ];
  return {
    text: texts[seed % texts.length],
    holds: ({ status, notes }) => status === 'stalled' && notes.some(({ code }) => code === 'point-diverges'),
  };
}

/** True minima that are flat, or one of many. */
function flat(seed) {
  const { between, power } = dice(seed);
  const [a, b, weight] = [between(0.3, 3), between(1, 5), power(-2, 2)];
  const texts = [
    `minimize ${b} + ${weight}*(x*y^3 - ${a})^2\nstart x = 1, y = 2`,
    `minimize ${b} + ${weight}*max(0, ${a} - x)^4`,
    `minimize ${b} + ${weight}*(x - ${a})^8`,
    `var x >= ${b}\nvar y\nminimize x\nsubject to x >= ${b + a} - y^2\nstart y = 1`,
    `minimize ${b} + ${weight}*(x*y)^2\nstart x = ${a}, y = 1`,
    `minimize ${b} + ${weight}*(exp(x - y) - ${a})^2`,
    `minimize ${b} + ${weight}*(x^2 + y^2 - ${a})^2\nstart x = 1, y = 1`,
    `minimize ${b + weight} - ${weight}*exp(-(x - ${100 * a})^2)`,
  ];
  return { text: texts[seed % texts.length], holds: optimalAt(b) };
}

/** Fewer linear rows than variables, all tight at one point, and their sum reversed: redundant, or with a gap impossible. */
function redundantRows(seed, gap) {
  const { whole, pick } = dice(seed);
  const point = range(5).map(() => whole(0, 4));
  const rows = range(whole(2, 4)).map(() => ({
    normal: range(5).map(() => whole(-3, 3)),
    relation: pick(['<=', '=']),
    weight: whole(0, 3),
  }));
  const combine = (weightOf) => range(5).map((j) => total(rows.map((row) => weightOf(row) * row.normal[j])));
  const linear = (normal) => normal.map((value, j) => `(${value})*x${j}`).join(' + ');
  const atPoint = (normal) => total(normal.map((value, j) => value * point[j]));
  const [sum, gradient] = [combine(() => 1), combine(({ weight }) => -weight)];
  const lines = rows.map(({ normal, relation }) => `${linear(normal)} ${relation} ${atPoint(normal)};`);
  const constraints = `subject to\n${lines.join('\n')}\n${linear(sum)} >= ${atPoint(sum) + gap}`;
  return { constraints, objective: linear(gradient), optimum: atPoint(gradient) };
}

function redundant(seed) {
  const { constraints, objective, optimum } = redundantRows(seed, 0);
  const isModerate = ({ violation, variables }) =>
    violation <= 1e-6 && variables.every(({ value }) => Math.abs(value) < 1e7);
  return {
    text: seed % 2 ? constraints : `minimize ${objective}\n${constraints}`,
    holds: (result) => optimalAt(seed % 2 ? 0 : optimum)(result) && isModerate(result),
  };
}

function conflicting(seed) {
  const { constraints } = redundantRows(seed, dice(seed + 1).pick([1e-3, 1, 100]));
  const objective = ['', 'minimize x0^2 + x1^2 + x2^2', 'minimize x0 - 2x1'][seed % 3];
  return { text: `${objective}\n${constraints}`, holds: ({ status }) => status === 'infeasible' };
}

export const FAMILIES = { redundant, conflicting, fit, system, badlyScaled, depot, unattained, flat };
