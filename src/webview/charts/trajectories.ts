import { group } from 'd3-array';
import type { Mesh, Result, Trajectory } from '../../api';
import { shownValues } from '../../result/trajectories';
import { familyOf, priceUnit } from '../../result/units';
import type { ChartSpec, Point, Series } from './spec';

const MAX_CHARTS = 12;
const MAX_LINES = 6;

const titled = (name: string, unit: string | undefined): string => (unit ? `${name} (${unit})` : name);

const pointsOf = (t: number[], values: (number | null)[]): Point[] =>
  shownValues(values).map((y, k) => ({ x: t[k], y }));

/** A limit far beyond the curve would flatten it, and is left out. */
function limitsOf(members: Trajectory[]): Series[] {
  const values = members.flatMap((member) => member.values.filter((value) => value !== null));
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
  const reach = 3 * (most - least || Math.abs(most));
  const limits = new Set(members.flatMap(({ lower, upper }) => [lower ?? NaN, upper ?? NaN]));
  const [{ t }] = members;
  return [...limits]
    .filter((y) => y >= least - reach && y <= most + reach)
    .map((y) => ({ label: `limit ${y}`, faint: true, points: [t[0], t[t.length - 1]].map((x) => ({ x, y })) }));
}

function chartOf(title: string, mesh: Mesh, series: Series[]): ChartSpec {
  return { title, xLabel: titled(mesh.time, mesh.unit), wholeX: false, scale: 'linear', series };
}

/** Each function has a chart, since each has its own unit and size. The members of a family share one. */
function familiesOf(trajectories: Trajectory[]): [string, Trajectory[]][] {
  const families = group(trajectories, ({ name }) => familyOf(name).replace(/'+$/, '') + (/'+$/.exec(name)?.[0] ?? ''));
  return [...families].slice(0, MAX_CHARTS).map(([name, members]) => [name, members.slice(0, MAX_LINES)]);
}

/** The states and controls against time, with their limits and any data, and then the costates. */
export function trajectoryCharts({ trajectories = [], mesh, objectiveUnit, sense, fit }: Result): ChartSpec[] {
  if (!mesh) return [];
  const own = familiesOf(trajectories).map(([family, members]) =>
    chartOf(titled(family, members[0].unit), mesh, [
      ...members.flatMap(({ name, t, values, observed }) => [
        ...(observed ? [{ label: `${name} observed`, dots: true, points: pointsOf(observed.t, observed.values) }] : []),
        { label: name, points: pointsOf(t, values) },
      ]),
      ...limitsOf(members),
    ]),
  );
  const priced = sense === 'feasibility' || fit ? [] : trajectories.filter(({ costate }) => costate);
  const costates = familiesOf(priced).map(([family, members]) =>
    chartOf(
      titled(`Costate of ${family}`, priceUnit(objectiveUnit, members[0].unit)),
      mesh,
      members.map(({ name, t, costate = [] }) => ({ label: name, points: pointsOf(t, costate) })),
    ),
  );
  return [...own, ...costates];
}

/** Says so if the charts leave some out. */
export function omissionNote({ trajectories = [] }: Result): string | undefined {
  const drawn = familiesOf(trajectories).reduce((count, [, members]) => count + members.length, 0);
  return drawn < trajectories.length
    ? `The charts show ${drawn} of ${trajectories.length} functions. JSON and CSV have them all.`
    : undefined;
}
