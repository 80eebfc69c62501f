import { expect, test } from 'vitest';
import { CompiledProblem } from '../../src/derivatives/compiled-problem';
import { PlainEvaluator } from '../../src/derivatives/plain-evaluator';
import { problemFrom } from '../problems';

const cubes = (count) => problemFrom(`var x{1..${count}}\nminimize sum{i in 1..${count}} i * x[i]^3`);

test('evaluators keep their own numbers while others work, in the shared workspace or out of it', () => {
  const counts = [2, 40, 5000];
  const evaluators = counts.map((count) => new PlainEvaluator(cubes(count)));
  evaluators.forEach((evaluator, k) => evaluator.evaluate(new Float64Array(counts[k]).fill(k + 2)));
  new CompiledProblem(cubes(700));
  evaluators.forEach((evaluator, k) => {
    const [count, x] = [counts[k], k + 2];
    expect(evaluator.values[evaluator.problem.objective]).toBe((x ** 3 * count * (count + 1)) / 2);
    expect([...evaluator.gradient(1).values]).toEqual(Array.from({ length: count }, (_, j) => 3 * (j + 1) * x * x));
  });
});

test('rounding bounds and a gradient do not disturb each other', () => {
  const evaluator = new PlainEvaluator(problemFrom('var x, y\nminimize x * y subject to x + y <= 1'));
  evaluator.evaluate(Float64Array.of(3, -5));
  const bounds = evaluator.roundingBounds();
  const { values, magnitudes } = evaluator.gradient(1, Float64Array.of(2));
  expect([[...values], [...magnitudes]]).toEqual([
    [-3, 5],
    [7, 5],
  ]);
  expect(bounds[evaluator.problem.objective]).toBe(45);
});

test('a compilation that was stopped leaves the workspace sound', () => {
  const evaluator = new PlainEvaluator(cubes(2));
  evaluator.evaluate(Float64Array.of(1, 2));
  let calls = 0;
  const stop = () => {
    if (++calls === 2) throw new Error('Stopped.');
  };
  expect(() => new CompiledProblem(cubes(9000), stop)).toThrow('Stopped.');
  expect([...evaluator.gradient(1).values]).toEqual([3, 24]);
  expect(new CompiledProblem(cubes(9000)).hessianPattern.rowIndex).toHaveLength(9000);
});

test('a small graph may have millions of Hessian terms', () => {
  const text = 'var x{1..250}; var s = sum{i in 1..250} x[i]; minimize f: sum{k in 1..550} exp(k * s);';
  expect(new CompiledProblem(problemFrom(text)).hessianPattern.rowIndex).toHaveLength(31375);
});
