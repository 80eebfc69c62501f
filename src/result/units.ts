import type { Model } from '../model';
import type { Result } from './result';

/** `x` for `x[1]`, and `c` for `c.lower`. */
export function familyOf(name: string): string {
  return name.replace(/[[.].*/s, '');
}

/** The values are in these units already, so this only names them. */
export function withUnits(result: Result, { units, objective }: Model): Result {
  if (!units) return result;
  const labelled = <Row extends { name: string; unit?: string }>(row: Row): Row => {
    const unit = row.unit ?? units.get(familyOf(row.name));
    return unit ? { ...row, unit } : row;
  };
  return {
    ...result,
    variables: result.variables.map(labelled),
    constraints: result.constraints.map(labelled),
    parameters: result.parameters?.map(labelled),
    objectiveUnit: objective && units.get(familyOf(objective.name)),
  };
}

/** Such as `cm^2/mL`, for a multiplier or a shadow price. */
export function priceUnit(objectiveUnit: string | undefined, unit: string | undefined): string | undefined {
  if (!unit) return objectiveUnit;
  if (unit === objectiveUnit) return undefined;
  const grouped = (text: string, joints: RegExp): string => (joints.test(text) ? `(${text})` : text);
  return `${grouped(objectiveUnit ?? '1', /\//)}/${grouped(unit, /[*/ ]/)}`;
}

export const withUnit = (text: string, unit: string | undefined): string => (unit && text ? `${text} ${unit}` : text);
