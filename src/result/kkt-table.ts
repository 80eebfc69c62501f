import type { KktPoint } from '../analysis/kkt-points';
import { besideForm, exactForm } from './exact-form';

export const KKT_HEADINGS = ['Kind', 'Objective', 'Point', 'Active, with multiplier'];

/** A point's cells, for the panel, the report and the terminal alike. Each cell is a list of lines. */
export function kktCells(point: KktPoint, variables: string[], format: (value: number) => string): string[][] {
  const shown = (value: number): string => besideForm(format(value), exactForm(value));
  const active = point.active.map((name, k) => `${name}: ${shown(point.activeMultipliers[k])}`);
  return [
    [point.kind, ...(point.continuum ? ['(continuum)'] : [])],
    [shown(point.objective)],
    point.values.map((value, j) => `${variables[j]} = ${shown(value)}`),
    active.length > 0 ? active : ['none'],
  ];
}
