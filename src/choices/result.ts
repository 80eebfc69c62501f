import type { Span } from '../language/source';
import type { ConstraintResult, Note, Result } from '../result/result';
import type { Side, Switches } from './switches';

/** The row of one comparison. An equation that was lowered to two inequalities is one again. */
function comparisonRow(
  rows: ConstraintResult[],
  { lower, upper, isReversed, unit }: Side['rows'][number]['comparison'],
): ConstraintResult {
  const [first, second] = rows;
  const known = { ...first, unit: unit || undefined };
  if (lower !== upper) return known;
  const direction = isReversed ? -1 : 1;
  const signed = (value: number | null, less: number | null = 0): number | null =>
    value === null || less === null ? null : direction * (value - less) + 0;
  const shadowPrice =
    second && first.shadowPrice !== null ? first.shadowPrice + (second.shadowPrice ?? 0) : first.shadowPrice;
  const noise = second && first.noise?.includes('multiplier') ? second.noise : first.noise;
  return {
    ...known,
    kind: 'equality',
    active: true,
    value: signed(first.value),
    multiplier: signed(first.multiplier, second?.multiplier),
    shadowPrice,
    noise,
  };
}

/** Of the comparisons that are enforced, the one with the greatest multiplier, or else the tightest. */
function governingRow(
  { rows }: Side,
  { constraints }: Result,
  isOn: (index?: number) => boolean,
): ConstraintResult | undefined {
  const enforced = rows.filter(({ on }) => isOn(on));
  const candidates = [...new Set(enforced.map(({ comparison }) => comparison))].map((comparison) =>
    comparisonRow(
      enforced.filter((each) => each.comparison === comparison).map(({ row }) => constraints[row]),
      comparison,
    ),
  );
  const pull = ({ multiplier }: ConstraintResult): number => Math.abs(multiplier ?? 0);
  return candidates.sort((a, b) => pull(b) - pull(a) || (b.value ?? 0) - (a.value ?? 0)).at(0);
}

const ON_HOLDING: Note = {
  code: 'integers',
  tone: 'neutral',
  message:
    'The multipliers and the KKT check are those of the problem with the side that holds of each either-or, and any discrete values held.',
};

/** The result with one row for each either-or, and without the switches. */
export function withoutSwitches(
  result: Result,
  { first, count, firstRow, choices }: Switches,
  quote: (span: Span) => string,
): Result {
  if (result.constraints.length === 0) return result;
  const own = result.variables.filter(({ defined }) => !defined);
  const switches = own.splice(own.length - count);
  const isOn = (index?: number): boolean => index === undefined || (switches[index - first].value ?? 0) > 0.5;
  const isFeasible = result.status === 'optimal' || result.violation === 0;
  const constraints = result.constraints.slice(0, firstRow);
  for (const { row, sides } of choices) {
    const side = sides.find(({ on }) => isOn(on));
    const shown = side && governingRow(side, result, isOn);
    const holds =
      side && isFeasible
        ? side.claim.isNegated
          ? `not (${quote(side.claim.place)})`
          : quote(side.claim.place)
        : undefined;
    constraints[row] = shown
      ? { ...shown, declaration: constraints[row].declaration, holds }
      : { ...constraints[row], value: null, active: false };
  }
  const isShown = ({ name }: { name: string }): boolean => !switches.some((each) => each.name === name);
  // The rows that a choice is lowered to may depend on each other, which is no fault of the problem.
  const isUnique = result.qualification === 'LICQ';
  const notes = result.notes.filter(({ code }) => isUnique || code !== 'qualification');
  return {
    ...result,
    qualification: isUnique ? 'LICQ' : null,
    variables: [...own, ...result.variables.filter(({ defined }) => defined)],
    constraints,
    conflict: result.conflict && [...new Set(result.conflict)],
    conflictBounds: result.conflictBounds?.filter(isShown),
    optima: result.optima?.map((optimum) => ({ ...optimum, values: optimum.values.slice(0, own.length) })),
    paths: result.paths && { multipliers: result.paths.multipliers },
    notes: notes.map((note) => (note.code === 'integers' && note.tone === 'neutral' ? ON_HOLDING : note)),
  };
}
