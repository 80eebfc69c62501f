import type { VNode } from 'preact';
import type { Result } from '../../api';
import { isAboutSearch } from '../../result/standing';
import { formatNumber } from '../format';
import { NoteList } from './verdict';

const QUALIFICATIONS = {
  LICQ: 'unique (LICQ)',
  MFCQ: 'bounded, maybe not unique (MFCQ)',
  none: 'they may not exist',
};

export const TRUST_TITLE = 'Can the multipliers be trusted?';

export function gistOfTrust({ status, qualification }: Result): string {
  if (status !== 'optimal' && qualification !== 'none') return 'no: this is not a KKT point';
  return qualification === null ? 'not checked' : QUALIFICATIONS[qualification];
}

export function Trust({ result }: { result: Result }): VNode {
  const notes = result.notes.filter(
    (note) => !['conflict', 'runaway', 'fit', 'mesh'].includes(note.code) && !isAboutSearch(note),
  );
  return (
    <>
      <NoteList notes={notes} />
      <dl class="residuals">
        {(['violation', 'stationarity', 'complementarity'] as const).map((name) => (
          <div key={name}>
            <dt class="muted">{name}</dt>
            <dd>{formatNumber(result[name], 2)}</dd>
          </div>
        ))}
      </dl>
      <p class="muted small">These are the KKT residuals of the problem as written. Each is 0 at an exact optimum.</p>
    </>
  );
}

export function SignConvention(): VNode {
  return (
    <p class="muted small">
      Each constraint is read as g&nbsp;≤&nbsp;0 or h&nbsp;=&nbsp;0, and its multiplier is λ in
      ∇f&nbsp;+&nbsp;Σ&nbsp;λ∇g&nbsp;=&nbsp;0, with −f for a maximisation. The shadow price is the change in the
      objective per unit increase of the constraint’s constant side.
    </p>
  );
}

/** A caution stands in the verdict instead. */
export function FitNotes({ result }: { result: Result }): VNode | null {
  const notes = result.notes.filter(({ code, tone }) => code === 'fit' && tone !== 'caution');
  return notes.length === 0 ? null : <p class="muted small">{notes.map(({ message }) => message).join(' ')}</p>;
}
