import type { Model } from '../model';

/** Why a question about a problem has no answer, in a sentence. */
export interface Refusal {
  refusal: string;
}

/** For a study that is about slopes, or about the region between the constraints. */
export function refuseDiscrete({ discrete, variables, choices, dynamics }: Model, study: string): Refusal | undefined {
  if (dynamics)
    return { refusal: `${study} variables that are one number each, and this problem has unknown functions.` };
  if (choices) return { refusal: `${study} constraints that all hold at once, and this problem has an either-or.` };
  if (discrete.length === 0) return undefined;
  const name = variables.name(discrete[0].index);
  return {
    refusal: `${study} continuous variables, and ${name} is discrete. To study the problem without that, set relax_integrality.`,
  };
}
