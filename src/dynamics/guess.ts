// Where the first solve begins, and how an answer is carried to another mesh.

import { variablesUnder } from '../analysis/nodes-under';
import { powerOfTwo } from '../scale/scale';
import { Integrator } from './integrator';
import { interpolate, pointsOf, quadratureOf, stencilAt, type Mesh } from './mesh';
import type { Curves, Level, System } from './system';

/** The lengths that a span with a free end and no start is tried at. */
const LENGTHS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, 8, 9, 10].map((power) => 10 ** (power / 2));
/** The shares of its range at which a control is tried. */
const EFFORTS = [1 / 2, 1 / 4, 3 / 4];
/** A later try must miss the end conditions by this much less to come first. */
const CLEARLY_NEARER = 0.9;
const MAX_TRIES = 3;
const SIMULATION_STEPS = 2;
/** A simulation that grows by this much has run away. */
const RUNAWAY = 1e8;

const within = (value: number, { lower, upper }: Pick<Level, 'lower' | 'upper'>): number =>
  Math.max(lower, Math.min(upper, value));

/** That share of a range, or else 0 or a little way inside the one limit that keeps it from that. */
function idleValue({ lower, upper, isState }: Level, effort: number): number {
  if (upper - lower < Infinity) return lower + (isState ? 1 / 2 : effort) * (upper - lower);
  return lower >= 0 ? lower + (lower || 1) / 10 : upper <= 0 ? upper - (-upper || 1) / 10 : 0;
}

/** By level: what the equations with one sample in them ask of it at each end. The constants must be set. */
export function endConditions(system: System): [start?: number, end?: number][] {
  const { model, dynamics, levels, places, x } = system;
  const { body, lower, upper } = model.constraints;
  const samples = new Map(dynamics.samples.map((sample) => [sample.index, sample]));
  const ends = levels.map((): [number?, number?] => []);
  body.forEach((node, row) => {
    if (dynamics.varies[node] || lower[row] !== upper[row]) return;
    const [sample, other] = variablesUnder(model.graph, [node]).flatMap((index) => samples.get(index) ?? []);
    if (!sample || other || (sample.share !== 0 && sample.share !== 1)) return;
    const evaluate = system.evaluatorOf(node);
    const [atZero, atOne] = [0, 1].map((value) => ((x[sample.index] = value), evaluate()));
    const root = (upper[row] - atZero) / (atOne - atZero);
    if (Number.isFinite(root)) ends[places.get(sample.of) ?? 0][sample.share] = root;
  });
  return ends;
}

/** The scalars' starts, with those that set the span's end moved so that it has a length. */
function constantsFor(system: System, length: number): Float64Array {
  const { variables, graph } = system.model;
  const constants = variables.start.map((value, j) =>
    within(value, { lower: variables.lower[j], upper: variables.upper[j] }),
  );
  system.setConstants(constants);
  const free = variablesUnder(graph, [system.dynamics.to, system.dynamics.from]).find(
    (j) => variables.start[j] === 0 && variables.lower[j] < variables.upper[j],
  );
  if (free === undefined) return constants;
  const before = system.length;
  system.setConstants(constants.with(free, constants[free] + 1));
  const wanted = constants[free] + (Math.max(before, 0) + length - before) / (system.length - before);
  const [lower, upper] = [variables.lower[free], variables.upper[free]];
  constants[free] =
    upper - lower < Infinity && length === LENGTHS[0] ? (lower + upper) / 2 : within(wanted || 0, { lower, upper });
  return constants;
}

/** Runs the equations forwards with the controls as they are. Nothing if that fails. */
function simulate(system: System, curves: Curves): Float64Array[] | undefined {
  const { levels, x } = system;
  const sizes = sizesOf(system, curves);
  const integrator = new Integrator(system, sizes);
  const points = pointsOf(curves.mesh);
  const values = curves.values.map((own) => own.slice());
  system.moveTo(curves, 0, 0);
  for (let point = 1; point < points.length; point++) {
    const drive = (): void =>
      levels.forEach(({ index }, place) => !integrator.finds(place) && (x[index] = values[place][point]));
    const shareAt = (step: number): number =>
      points[point - 1] + (step / SIMULATION_STEPS) * (points[point] - points[point - 1]);
    for (let step = 0; step < SIMULATION_STEPS; step++)
      if (!integrator.step(shareAt(step), shareAt(step + 1), drive)) return undefined;
    levels.forEach(({ index }, place) => (values[place][point] = x[index]));
  }
  const largest = Math.max(1, ...sizes);
  return integrator.states.every((place) => values[place].every((value) => Math.abs(value) < RUNAWAY * largest))
    ? values
    : undefined;
}

function slopesOf(values: Float64Array, points: number[], length: number): Float64Array {
  return values.map((_, point) => {
    const later = Math.max(1, point);
    return (values[later] - values[later - 1]) / ((points[later] - points[later - 1]) * length) || 0;
  });
}

/** A level follows its written start, a line between its end conditions, or the slope of the level before it. */
function drawn(system: System, mesh: Mesh, constants: Float64Array, effort: number): Curves {
  const { levels, dynamics } = system;
  const points = pointsOf(mesh);
  system.setConstants(constants);
  const ends = endConditions(system);
  const guesses = new Map(dynamics.functions.map(({ levels: [index], guess }) => [index, guess]));
  const values: Float64Array[] = [];
  levels.forEach((level, place) => {
    const guess = guesses.get(level.index);
    const [start, end] = ends[place];
    const [first, last] = [start ?? end ?? idleValue(level, effort), end ?? start ?? idleValue(level, effort)];
    const written = (node: number, share: number): number => (system.evaluate(share), system.values[node]);
    const own = Float64Array.from(points, (share) =>
      guess === undefined ? first + share * (last - first) : written(guess, share),
    );
    const isSlope = level.order > 0 && start === undefined && end === undefined;
    values.push(
      (isSlope ? slopesOf(values[place - 1], points, system.length) : own).map((value) =>
        within(Number.isFinite(value) ? value : 0, level),
      ),
    );
  });
  return { mesh, constants, values };
}

interface Try {
  lines: Curves;
  simulated?: Curves;
  /** By how much the simulation misses the end conditions, each as a share of the way that its state has to go. */
  miss: number;
}

/** A simulated state is tilted to meet its end condition, and gives way to a written start. */
function tryWith(system: System, lines: Curves): Try {
  const { levels, dynamics } = system;
  const values = simulate(system, lines);
  if (!values) return { lines, miss: Infinity };
  const points = pointsOf(lines.mesh);
  const ends = endConditions(system);
  const written = new Set(dynamics.functions.flatMap((each) => (each.guess === undefined ? [] : each.levels)));
  let miss = 0;
  const tilted = levels.map((level, place) => {
    const [own, end] = [values[place], ends[place][1]];
    if (written.has(level.index)) return lines.values[place];
    const gap = end === undefined || !level.isState ? 0 : end - own[own.length - 1];
    const reach = Math.max(Math.abs((end ?? 0) - own[0]), Math.max(...own) - Math.min(...own));
    const beyond = level.isState ? Math.max(level.lower - Math.min(...own), Math.max(...own) - level.upper, 0) : 0;
    miss += Math.max(Math.abs(gap), beyond) / reach || 0;
    return own.map((value, point) => within(value + points[point] * gap, level));
  });
  return { lines, simulated: { ...lines, values: tilted }, miss };
}

/** The starts to try: from simulations with several lengths and controls, those that come nearest to the end conditions. */
export function firstGuesses(system: System, mesh: Mesh): Curves[] {
  const tries = new Map<string, Try>();
  for (const length of LENGTHS) {
    for (const effort of EFFORTS) {
      const lines = drawn(system, mesh, constantsFor(system, length), effort);
      const key = [lines.constants, lines.values.map((values) => values[1])].join();
      if (!tries.has(key)) tries.set(key, tryWith(system, lines));
    }
  }
  const left = [...tries.values()];
  const guesses: Curves[] = [];
  for (let count = 0; count < MAX_TRIES && left.length > 0; count++) {
    const best = left.reduce((kept, other) => (other.miss < CLEARLY_NEARER * kept.miss ? other : kept));
    left.splice(left.indexOf(best), 1);
    guesses.push(...(best.simulated ? [best.simulated] : []), best.lines);
  }
  return guesses;
}

export function onMesh({ levels }: System, curves: Curves, mesh: Mesh): Curves {
  const points = pointsOf(mesh);
  const values = levels.map(({ isState }, place) =>
    Float64Array.from(points, (share) => interpolate(curves.values[place], stencilAt(curves.mesh, share, isState))),
  );
  return { ...curves, mesh, values };
}

/** Each level's usual size, as a power of two. One that is 0 throughout takes its size from its limits or its state. */
export function sizesOf(system: System, { mesh, constants, values }: Curves): number[] {
  const quadrature = quadratureOf(mesh);
  const sizes: number[] = [];
  system.setConstants(constants);
  system.levels.forEach(({ order, lower, upper }, place) => {
    const mean = values[place].reduce((sum, value, point) => sum + quadrature[point] * Math.abs(value), 0);
    const ofLimits = Math.max(...[lower, upper].map((limit) => (Number.isFinite(limit) ? Math.abs(limit) : 0)));
    const ofState = order > 0 && system.length > 0 ? sizes[place - 1] / system.length : 0;
    sizes.push(powerOfTwo(Math.log2(Math.max(mean, ofState / 8) || ofState || ofLimits || 1)));
  });
  return sizes;
}
