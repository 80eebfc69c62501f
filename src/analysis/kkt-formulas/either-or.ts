import type { Claim, Model } from '../../model/model';
import type { Formulas } from '../formulas';
import { texText } from '../symbolic/tex';
import { conditionsOfRow, relation, type Condition } from './conditions';

/** Each either-or as one line, and the comparisons in them, each with a multiplier of its own. */
export function eitherOrs(
  { choices = [], constraints }: Model,
  formulas: Formulas,
): { lines: string[]; parts: Condition[] } {
  const parts: Condition[] = [];
  const lines = choices.map(({ row, claim }) => {
    let count = 0;
    const texOf = (each: Claim, isInner: boolean): string => {
      if ('body' in each) {
        const own = conditionsOfRow(each, `${row + 1},${++count}`, '', formulas);
        parts.push(...own);
        return own.map(relation).join(',\\ ');
      }
      const [members, word] = 'all' in each ? [each.all, 'and'] : [each.any, 'or'];
      const joined = members.map((member) => texOf(member, true)).join(` \\quad\\text{${word}}\\quad `);
      return isInner ? `\\left(${joined}\\right)` : joined;
    };
    return `${texOf(claim, false)} \\qquad ${texText(`(${constraints.name(row)})`)}`;
  });
  return { lines, parts };
}
