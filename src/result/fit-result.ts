import type { Fit } from '../analysis/fit';
import type { FitPlot } from '../analysis/fit-plot';
import type { Model } from '../model/model';
import { listed } from './notes';
import type { Note, Result } from './result';
import { brief } from '../digits';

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

/** Adds a fit's standard errors and notes to the result. */
export function addFit(result: Result, fit: Fit, plot: FitPlot, model: Model): void {
  fit.standardErrors.forEach((standardError, j) => {
    const row = result.variables[j];
    if (Number.isNaN(standardError) || row.value === null) return;
    row.standardError = standardError;
    row.interval = [row.value - fit.reach * standardError, row.value + fit.reach * standardError];
  });
  result.fit = { residuals: fit.terms.length, rmsError: fit.rmsError, plot };
  result.notes.push(...onFit(fit, model));
}
