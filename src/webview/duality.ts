// Duality and ranges as charts and tables, for the panel and the report alike.

import type { DualCurves, Duality, Range, Ranges, Result } from '../api';
import type { ChartSpec, Point } from './charts/spec';
import { formatNumber, formatPhi } from './format';
import type { Column } from './tables/columns';

const pointsOf = (x: number[], y: (number | null)[]): Point[] => x.map((at, k) => ({ x: at, y: y[k] }));

/** `stop` is a place in `augmented`. */
export function dualityCharts(curves: DualCurves, stop: number): ChartSpec[] {
  const { multipliers, valueFunction, supportAt, optimum } = curves;
  const { c, values, support } = curves.augmented[stop];
  const known = [...valueFunction.values, ...curves.line, optimum].filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  // With a large c the curve would flatten the others, so it leaves the chart instead.
  const near = support.map((value) =>
    value !== null && value >= 1.5 * low - high / 2 && value <= 1.5 * high - low / 2 ? value : null,
  );
  const label = `augmented, c = ${formatNumber(c, 3)}`;
  const ends = [multipliers[0], multipliers[multipliers.length - 1]];
  const common = { wholeX: false, scale: 'linear' } as const;
  return [
    {
      ...common,
      title: 'Dual functions',
      xLabel: `multiplier of ${curves.constraint}`,
      series: [
        { label: 'classical', points: pointsOf(multipliers, curves.classical) },
        { label, points: pointsOf(multipliers, values) },
        { label: 'optimum', faint: true, points: pointsOf(ends, [optimum, optimum]) },
      ],
    },
    {
      ...common,
      title: 'v(α) and what supports it',
      xLabel: 'α in g ≤ α',
      series: [
        { label: 'classical', points: pointsOf(supportAt, curves.line) },
        { label, points: pointsOf(supportAt, near) },
        { label: 'v(α)', points: pointsOf(valueFunction.at, valueFunction.values) },
      ],
    },
  ];
}

export function describeStop({ augmented, phi, proved }: DualCurves, stop: number): string {
  const { c, gap } = augmented[stop];
  const left = gap === null ? 'is unbounded' : gap === 0 ? 'closes the gap' : `leaves a gap of ${formatNumber(gap, 4)}`;
  const doubt = proved ? '' : ' Not every minimum in the charts is proved global.';
  return `With c = ${formatNumber(c, 3)} and ${formatPhi(phi)}, the augmented Lagrangian ${left} at the multipliers drawn.${doubt}`;
}

export const DUALITY_KEY =
  'The grey line is the optimum, and a curve is absent where it is infinite. The other multipliers stay at their best values in the classical curve, and at the KKT ones in the augmented.';

/** A row is a place among the constraints. */
export function multiplierColumns({ multipliers }: Duality, { constraints }: Result): Column<number>[] {
  return [
    { title: 'Constraint', isText: true, read: (i) => constraints[i]?.name },
    { title: 'Best dual multiplier', digits: 6, read: (i) => multipliers[i] },
    { title: 'KKT multiplier', digits: 6, read: (i) => constraints[i]?.multiplier },
  ];
}

function endColumns<Row>(rangeOf: (row: Row) => Range): Column<Row>[] {
  return [
    { title: 'From', read: (row) => rangeOf(row)[0] ?? '−∞' },
    { title: 'To', read: (row) => rangeOf(row)[1] ?? '∞' },
  ];
}

type Side = Ranges['constraints'][number];
type Cost = Ranges['variables'][number];

export const SIDE_COLUMNS: Column<Side>[] = [
  { title: 'Constraint', isText: true, read: ({ name }) => name },
  { title: 'Shadow price', digits: 6, read: ({ shadowPrice }) => shadowPrice },
  { title: 'Constant side', read: ({ side }) => side },
  ...endColumns<Side>(({ range }) => range),
];

export const COST_COLUMNS: Column<Cost>[] = [
  { title: 'Variable', isText: true, read: ({ name }) => name },
  { title: 'Value', digits: 6, read: ({ value }) => value },
  { title: 'Reduced cost', digits: 6, read: ({ reducedCost }) => reducedCost },
  { title: 'Cost', read: ({ cost }) => cost },
  ...endColumns<Cost>(({ costRange }) => costRange),
];
