// Problems with differential equations, units and either-ors, whose answers are planted or enumerated.

import { draws, list, total } from '../draws';

/** `rows` holds further figures of the result, each with the value that it must have. */
function judged(text, best, tolerance, rows = () => []) {
  const isOff = ([got, wanted, allowed = tolerance]) => !(Math.abs(got - wanted) <= allowed * Math.abs(wanted));
  return {
    text,
    fault(result) {
      const { status, objective, global } = result;
      if (best === Infinity) return status === 'optimal' ? 'optimal, with no feasible point' : undefined;
      if (status === 'unbounded' || (status === 'infeasible' && global?.proved)) return status;
      const isClaimed = status === 'optimal' && (global?.proved || result.mesh);
      const wrong = isClaimed && [[objective, best], ...rows(result)].find(isOff);
      return wrong ? `${wrong[0]}, not ${wrong[1]}` : undefined;
    },
    isReached: ({ status, objective }) =>
      best === Infinity ? status === 'infeasible' : status === 'optimal' && !isOff([objective, best]),
  };
}

const named = (rows, name) => rows.find((row) => row.name === name);

function simpson(f, steps = 2000) {
  return total(list(steps + 1, (k) => (k % steps === 0 ? 1 : 2 + 2 * (k % 2)) * f(k / steps))) / (3 * steps);
}

/**
 * A state, a control and a costate are chosen, and the equation and the targets made to fit them. The Hamiltonian is
 * convex, so that is the optimum. s runs from 0 to 1 over the span.
 */
export function plantedControl(seed) {
  const { real, pick, magnitude } = draws(seed);
  const [first, length] = pick([
    [0, magnitude(-6, 5)],
    [1990, 30],
    [0, 1],
  ]);
  const [X, U, cost] = [magnitude(-9, 7), magnitude(-4, 5), magnitude(-6, 6)];
  const [decay, bend, wave, price, fade] = [
    pick([0, 1, 30, 1000]),
    pick([0, 0.3]),
    real(1, 9),
    real(0.2, 2),
    real(-1, 2),
  ];
  const s = `((t - ${first})/${length})`;
  const [x, rate, u, ψ] = [
    `(2 + sin(${wave}*${s}))`,
    `${wave}*cos(${wave}*${s})`,
    `cos(3*${s})`,
    `${price}*exp(${-fade}*${s})`,
  ];
  const pull = (at) => price * Math.exp(-fade * at) * (fade + decay - 2 * bend * (2 + Math.sin(wave * at)));
  const weight = 1 + decay ** 2;
  const best = cost * simpson((at) => pull(at) ** 2 / (2 * weight) + (price * Math.exp(-fade * at)) ** 2 / 2);
  const text = `var x(t), u(t) for t in [${first}, ${first + length}]
minimize ${cost / length} * integral(${weight / 2} * (x/${X} - ${x} + ${ψ}*(${fade + decay} - ${2 * bend}*${x})/${weight})^2 + (u/${U} - ${u} - ${ψ})^2/2)
${length / X} * x' = ${-decay}*(x/${X} - ${x}) + ${bend}*((x/${X})^2 - ${x}^2) + u/${U} - ${u} + ${rate}
x(${first}) = ${2 * X}
x(${first + length}) = ${X * (2 + Math.sin(wave))}`;
  return judged(text, best, 1e-4, ({ trajectories }) => {
    const { t, costate } = named(trajectories, 'x');
    const middle = t.length >> 1;
    return [[costate[middle], (cost / X) * price * Math.exp((-fade * (t[middle] - first)) / length), 2e-2]];
  });
}

/** From rest to rest in least time: full thrust, a coast at the speed limit if it is reached, and full brake. */
export function bangBang(seed) {
  const { real, pick, magnitude } = draws(seed);
  const [distance, push] = [magnitude(-6, 6), magnitude(-2, 3)];
  const brake = push * real(0.3, 3);
  const peak = Math.sqrt((2 * distance * push * brake) / (push + brake));
  const limit = pick([Infinity, real(0.4, 0.9) * peak]);
  const top = Math.min(limit, peak);
  const text = `var T >= 0
var x(t), v(t), u(t) for t in [0, T]
minimize T
x' = v, v' = u
${-brake} <= u <= ${push}${limit < Infinity ? `\nv <= ${limit}` : ''}
x(0) = 0, v(0) = 0, x(T) = ${distance}, v(T) = 0`;
  return judged(text, distance / top + top / (2 * push) + top / (2 * brake), 1e-4);
}

const LENGTHS = Object.entries({ m: 1, mm: 1e-3, cm: 1e-2, km: 1e3, µm: 1e-6, inch: 0.0254, ft: 0.3048 });
const FORCES = Object.entries({ N: 1, kN: 1e3, MN: 1e6, lbf: 4.4482216152605, 'kg m/s^2': 1 });
const PRESSURES = Object.entries({ Pa: 1, MPa: 1e6, GPa: 1e9, bar: 1e5, psi: 6894.757293168, 'N/mm^2': 1e6 });

/** The cantilever of least section, whose depth is at most some times its width, with each figure in a unit by chance. */
export function restated(seed) {
  const { real, pick, magnitude } = draws(seed);
  const [load, span, strength, ratio] = [magnitude(-3, 6), magnitude(-4, 1.5), magnitude(6, 9), real(1, 5)];
  const written = (value, [name, size]) => `${value / size} ${name}`;
  const [ofWidth, ofDepth, ofArea, ofStress] = [pick(LENGTHS), pick(LENGTHS), pick(LENGTHS), pick(PRESSURES)];
  const width = Math.cbrt((6 * load * span) / (ratio ** 2 * strength));
  const area = (ratio * width ** 2) / ofArea[1] ** 2;
  const text = `param P = ${written(load, pick(FORCES))}
param span = ${written(span, pick(LENGTHS))}
var w >= ${written(width / 100, ofWidth)}
var d >= ${written(width / 100, ofDepth)}
modulus(b, h) = b * h^2 / 6
minimize w * d to ${ofArea[0]}^2
stress: P * span / modulus(w, d) <= ${written(strength, ofStress)}
d <= ${ratio} * w`;
  return judged(text, area, 2e-4, ({ variables, constraints }) => [
    [named(variables, 'w').value, width / ofWidth[1]],
    [named(variables, 'd').value, (ratio * width) / ofDepth[1]],
    [named(constraints, 'stress').shadowPrice, (-2 / 3) * (area / (strength / ofStress[1]))],
  ]);
}

/** The least cost of meeting the demand with each plant in its range, by bisection on the price. */
function dispatch(plants, ranges, demand) {
  const outputs = (price) =>
    plants.map(({ slope, curve }, k) => Math.max(ranges[k][0], Math.min(ranges[k][1], (price - slope) / (2 * curve))));
  if (total(ranges.map(([least]) => least)) > demand || total(ranges.map(([, most]) => most)) < demand) return Infinity;
  let [low, high] = [0, 1e3];
  for (let step = 0; step < 100; step++) {
    const middle = (low + high) / 2;
    if (total(outputs(middle)) < demand) low = middle;
    else high = middle;
  }
  return total(outputs(high).map((output, k) => plants[k].slope * output + plants[k].curve * output ** 2));
}

/** Plants that are off or above a least output, or have a forbidden band. Some have no greatest output. */
export function eitherOr(seed) {
  const { real, between, pick, magnitude } = draws(seed);
  const [size, money] = [magnitude(-9, 8), magnitude(-3, 6)];
  const plants = list(between(2, 4), () => {
    const below = pick([0, real(0.2, 1)]);
    const above = below + real(0.5, 2);
    return { slope: real(1, 5), curve: real(0.1, 1), below, above, most: pick([Infinity, above + real(0.5, 2)]) };
  });
  const demand = real(0.5, 2 * plants.length);
  const costs = list(2 ** plants.length, (sides) =>
    dispatch(
      plants,
      plants.map(({ below, above, most }, k) => ((sides >> k) & 1 ? [above, most] : [0, below])),
      demand,
    ),
  );
  const rules = plants.map(({ below, above, most }, k) => {
    const [off, on] = [
      `p${k} <= ${below * size}`,
      `p${k} >= ${above * size}${most < Infinity ? ` and p${k} <= ${most * size}` : ''}`,
    ];
    return pick([`${off} or ${on}`, `var on${k} binary\non${k} = 0 ==> ${off} else ${on}`]);
  });
  const text = `var ${plants.map((_, k) => `p${k}`).join(', ')} >= 0
minimize ${plants.map(({ slope, curve }, k) => `${(money * slope) / size}*p${k} + ${(money * curve) / size ** 2}*p${k}^2`).join(' + ')}
${plants.map((_, k) => `p${k}`).join(' + ')} = ${demand * size}
${rules.join('\n')}`;
  return judged(text, money * Math.min(...costs), 2e-4);
}
