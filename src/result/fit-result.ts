import type { Fit } from '../analysis/fit';
import type { FitPlot } from '../analysis/fit-plot';
import type { Model } from '../model/model';
import { listed } from './notes';
import type { Note, Result } from './result';
import { brief } from '../digits';

/** 95% of a normal distribution lies within this many standard errors. */
const NORMAL_REACH = 1.959963984540054;

function onFit(
  { terms, rmsError, onBounds, confounded, isBlurred, isConstrained }: Fit,
  { variables, units }: Model,
): Note[] {
  const note = (tone: Note['tone'], message: string): Note => ({ code: 'fit', tone, message });
  const [bounded, alike] = [onBounds, confounded].map((indices) => listed(indices.map((j) => variables.name(j))));
  const notes = [
    note(
      'neutral',
      `As a least-squares fit, this has ${terms.length} residuals and an RMS error of ${brief(rmsError, 4)}${units ? ', in SI units' : ''}.`,
    ),
  ];
  if (isConstrained) notes.push(note('neutral', 'A constraint is active, so standard errors do not hold.'));
  else if (bounded)
    notes.push(
      note(
        'neutral',
        `A standard error does not hold on a bound, so there is none for ${bounded}. The others take that as fixed.`,
      ),
    );
  if (alike)
    notes.push(
      note(
        'caution',
        isBlurred
          ? `The effects of ${alike} are too alike for arithmetic to tell apart, so there is no standard error.`
          : `The residuals do not determine ${alike}: other values fit as well, so there is no standard error.`,
      ),
    );
  return notes;
}

function addErrors(result: Result, standardErrors: Float64Array, reach: number): void {
  standardErrors.forEach((standardError, j) => {
    const row = result.variables[j];
    if (Number.isNaN(standardError) || row.value === null) return;
    row.standardError = standardError;
    row.interval = [row.value - reach * standardError, row.value + reach * standardError];
  });
}

/** `errors` may be the reason why there are none. */
export function addLikelihood(result: Result, errors: Float64Array | string): void {
  if (typeof errors === 'string') {
    result.notes.push({
      code: 'fit',
      tone: 'caution',
      message: `The likelihood gives no standard errors, since ${errors}.`,
    });
    return;
  }
  addErrors(result, errors, NORMAL_REACH);
  const held = errors.some(Number.isNaN) ? ' A variable on a bound has none, and the others take it as fixed.' : '';
  const message = `The standard errors come from the curvature of the log-likelihood, and hold for a large sample.${held}`;
  result.notes.push({ code: 'fit', tone: 'neutral', message });
}

/** Adds a fit's standard errors and notes to the result. */
export function addFit(result: Result, fit: Fit, plot: FitPlot, model: Model): void {
  addErrors(result, fit.standardErrors, fit.reach);
  result.fit = { residuals: fit.terms.length, rmsError: fit.rmsError, plot };
  result.notes.push(...onFit(fit, model));
}
