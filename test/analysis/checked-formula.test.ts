import { expect, onTestFinished, test, vi } from 'vitest';
import { CheckedFormula } from '../../src/analysis/symbolic/checked-formula';
import { math } from '../../src/solver/mathjs';

/** The slope by x, while one of mathjs's functions gives a formula that is true only for x > 0. */
function slopeDespite(faulty: 'simplify' | 'derivative'): number | undefined {
  const spy = vi.spyOn(math, faulty).mockReturnValue(math.parse('3 x^2'));
  onTestFinished(() => spy.mockRestore());
  const formula = new CheckedFormula(math, math.parse('(x^2)^1.5 + log(a) + log(b) + log(c)'));
  return formula.partial('x')?.evaluate({ x: -2 });
}

test('a false simplification gives way to the plain derivative', () => expect(slopeDespite('simplify')).toBe(-12));

test('a false derivative is not shown', () => expect(slopeDespite('derivative')).toBeUndefined());
