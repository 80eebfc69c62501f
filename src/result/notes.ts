import type { BoundInConflict, Findings, Note } from './result';

const MAX_LISTED = 8;

/** The rows that one constraint is lowered to share its name. */
export function listed(all: string[]): string {
  const names = [...new Set(all)];
  const shown =
    names.length > MAX_LISTED ? [...names.slice(0, MAX_LISTED - 1), `${names.length - MAX_LISTED + 1} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function onQualification(qualification: Findings['qualification'], activeCount: number): Note {
  const note = (tone: Note['tone'], message: string): Note => ({ code: 'qualification', tone, message });
  switch (qualification) {
    case 'LICQ':
      return activeCount === 0
        ? note('good', 'No constraint or bound is active, so LICQ holds and every multiplier is 0.')
        : note('good', 'LICQ holds: the active gradients are independent, so the multipliers are unique.');
    case 'MFCQ':
      return note(
        'caution',
        'Only MFCQ holds: the multipliers are bounded but may not be unique, so a shadow price may hold in one direction only. Look for a constraint that repeats others.',
      );
    case 'none':
      return note(
        'caution',
        'Neither LICQ nor MFCQ holds: multipliers may not exist, or may be unbounded. Look for a redundant equality, or a constraint whose gradient vanishes.',
      );
    case null:
      return note(
        'neutral',
        'Constraint qualifications were not checked: an active constraint is not smooth here, or the test was undecided.',
      );
  }
}

export function onSecondOrder(secondOrder: Findings['secondOrder'], maximize: boolean): Note {
  const optimum = maximize ? 'maximum' : 'minimum';
  const note = (tone: Note['tone'], message: string): Note => ({ code: 'second-order', tone, message });
  switch (secondOrder) {
    case 'strict':
      return note('good', `The second-order conditions hold, so the point is a strict local ${optimum}.`);
    case 'inconclusive':
      return note(
        'neutral',
        `The second-order test does not prove a strict local ${optimum}: nearby points may be as good.`,
      );
    case null:
      return note('neutral', 'Second-order conditions were not checked: the point lies on a kink or a jump.');
  }
}

export function onSize(size: number, operations: number): Note {
  const [sizeText, operationsText] = [size, operations].map((limit) => String(limit).replace(/\B(?=(\d{3})+$)/g, ','));
  return {
    code: 'qualification',
    tone: 'neutral',
    message: `Constraint qualifications and second-order conditions were not checked: the limit is ${sizeText} variables and constraints together, and ${operationsText} operations.`,
  };
}

function partiesTo(constraints: string[], bounds: BoundInConflict[]): string[] {
  const limits = bounds.map(({ name, bound }) =>
    bound === 'fixed' ? `the fixed value of ${name}` : `the ${bound} bound of ${name}`,
  );
  return [...constraints, ...limits];
}

/** The proof is of the whole problem, so this says where the fault lies and claims no proof for the part. */
export function onProvedConflict(constraints: string[], bounds: BoundInConflict[], isMinimal: boolean): Note[] {
  const parties = partiesTo(constraints, bounds);
  if (parties.length === 0) return [];
  const advice =
    isMinimal && constraints.length > 1 ? ' Without any one of these constraints, the rest of them can hold.' : '';
  return [{ code: 'conflict', tone: 'caution', message: `The conflict traces to ${listed(parties)}.${advice}` }];
}

export function onConflict(constraints: string[], bounds: BoundInConflict[], isMinimal: boolean): Note {
  const parties = partiesTo(constraints, bounds);
  const claim = parties.length === 1 ? 'cannot hold' : 'cannot hold together';
  const advice =
    isMinimal && constraints.length > 1 ? ' Without any one of these constraints, the rest of them can.' : '';
  const message =
    parties.length === 0
      ? 'No set of conflicting constraints was found.'
      : `As far as the search can tell, ${listed(parties)} ${claim}.${advice}`;
  return { code: 'conflict', tone: 'caution', message };
}

export function onRunaways(names: string[]): Note[] {
  if (names.length === 0) return [];
  const message = `${listed(names)} run${names.length === 1 ? 's' : ''} away. A bound or a constraint may be missing.`;
  return [{ code: 'runaway', tone: 'caution', message }];
}

export function onA2(phi: string): Note {
  return {
    code: 'phi-breaks-a2',
    tone: 'neutral',
    message: `φ = ${phi} breaks assumption (A2), so Theorem 3 does not promise that the multipliers converge. The KKT check does not depend on it.`,
  };
}

export const ON_MULTIPLIERS_DIVERGING: Note = {
  code: 'multipliers-diverge',
  tone: 'caution',
  message: 'The multipliers grow without bound as the point converges, so their values mean little.',
};

export const ON_POINT_DIVERGING: Note = {
  code: 'point-diverges',
  tone: 'caution',
  message:
    'If the objective settles while x diverges, then by Theorem 2 its limit is the optimal value if v(α) is lower semicontinuous at 0.',
};

export function onSubproblems({ searched, proved }: { searched: number; proved: number }): Note {
  const code = 'subproblems';
  if (proved === searched)
    return { code, tone: 'good', message: "Every subproblem's minimum is proved global, as the paper's step 2 asks." };
  const message = `The minimum of ${searched - proved} of ${searched} subproblems is not proved global, so the paper's Theorem 1 may not apply.`;
  return { code, tone: 'caution', message };
}
