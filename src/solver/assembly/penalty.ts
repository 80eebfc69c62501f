import { Reals, Signs } from '../../engine/assembly/spans';
import { Penalty } from './penalty-terms';

export function newPenalty(lambda: Reals, sides: Signs, isQuadratic: bool, count: i32): Penalty {
  return new Penalty(lambda, sides, isQuadratic, count);
}

export function setPenalty(penalty: Penalty, c: f64): void {
  penalty.c = c;
}

export function resetMultipliers(penalty: Penalty, rowLower: Reals, rowUpper: Reals, m: i32, size: f64): void {
  for (let i = 0; i < m; i++) {
    const side = rowLower[i] === -Infinity ? 1 : rowUpper[i] === Infinity ? -1 : 0;
    penalty.sides[i] = i8(side);
    penalty.lambda[i] = side * size;
  }
}

export function totalPenalty(penalty: Penalty, residuals: Reals, m: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < m; i++) sum += penalty.term(i, residuals[i]);
  return sum;
}
