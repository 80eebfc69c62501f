// Built as a bundle of its own. Import it with `await import(…)` only.
import { all, create } from 'mathjs/number';

// With its own tolerances mathjs would simplify 1e-16·x to 0.
export const math = create(all, { absTol: 0, relTol: Number.EPSILON });
