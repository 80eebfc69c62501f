import type { VNode } from 'preact';
import type { Note, Result, Status } from '../../api';
import { exactFormsFor } from '../../result/exact-form';
import { isAboutSearch, standingOf, type Standing } from '../../result/standing';
import { baseName, formatBoxes, formatCount, formatNumber, formatPhi, formatSeconds } from '../format';
import { Icon, type Tone } from '../icon';
import { SourceLink } from '../source-link';

const HEADLINES: Record<Exclude<Status, 'optimal'>, [Tone, string]> = {
  valid: ['good', 'Valid'],
  infeasible: ['bad', 'No feasible point found'],
  unbounded: ['bad', 'Unbounded'],
  undefined: ['bad', 'Undefined'],
  invalid: ['bad', 'The problem has an error'],
  limit: ['caution', 'Stopped at a limit'],
  stalled: ['caution', 'Stalled'],
  cancelled: ['caution', 'Cancelled'],
};
/** The green tick is for a proof alone. */
const OPTIMUM_HEADLINES: Record<Standing, [Tone, string]> = {
  proved: ['good', 'Optimal'],
  unproved: ['neutral', 'Best found'],
  beaten: ['caution', 'Not the best'],
};
const SEVERITY_TONES = { error: 'bad', warning: 'caution', information: 'neutral', hint: 'neutral' } as const;
const MAX_LISTED = 10;

function headlineOf(result: Result): [Tone, string] {
  const { status, global } = result;
  const standing = standingOf(result);
  if (status === 'infeasible' && standing === 'proved') return ['bad', 'Infeasible'];
  if (status !== 'optimal') return HEADLINES[status];
  return standing === 'unproved' && !global ? ['neutral', 'Local optimum'] : OPTIMUM_HEADLINES[standing];
}

export function Headline({
  tone,
  text,
  value,
  unit,
  form,
}: {
  tone: Tone;
  text: string;
  value?: number | null;
  unit?: string;
  form?: string;
}): VNode {
  return (
    <div class="headline">
      <h1>
        <Icon tone={tone} />
        {text}
      </h1>
      {typeof value === 'number' && (
        <p class="objective">
          <span class="muted">objective</span> <b>{formatNumber(value, 10)}</b>
          {form && ` (${form})`}
          {unit && ` ${unit}`}
        </p>
      )}
    </div>
  );
}

export function NoteList({ notes }: { notes: Omit<Note, 'code'>[] }): VNode {
  return (
    <ul class="notes">
      {notes.map(({ tone, message, location }) => (
        <li key={message}>
          <Icon tone={tone} />
          <span>
            {message}
            {location && (
              <>
                {' '}
                <SourceLink location={location} text={`${baseName(location.file)}:${location.line}`} />
              </>
            )}
          </span>
        </li>
      ))}
    </ul>
  );
}

/** Links to the constraints and variables that the notes blame. */
function Culprits({ result }: { result: Result }): VNode | null {
  const { conflict = [], conflictBounds = [], runaway = [], declarations = [] } = result;
  const rows = [
    ...conflict.slice(0, MAX_LISTED).map((name) => result.constraints.find((row) => row.name === name)),
    ...[...conflictBounds.map(({ name }) => name), ...runaway]
      .slice(0, MAX_LISTED)
      .map((name) => result.variables.find((row) => row.name === name)),
  ].filter((row) => row !== undefined);
  if (rows.length === 0) return null;
  return (
    <p class="culprits">
      <span class="muted">Look at</span>{' '}
      {[...new Set(rows)].map(({ name, declaration }) => (
        <span key={name}>
          <SourceLink location={declarations[declaration]} text={name} />{' '}
        </span>
      ))}
    </p>
  );
}

function Diagnostics({ result }: { result: Result }): VNode {
  // The diagnostic that is the verdict comes first, and speaks for any other about the same place.
  const chief = result.diagnostics.find(({ message }) => message === result.message);
  const others = result.diagnostics.filter(
    ({ severity, file, line, column }) =>
      severity !== 'hint' && (file !== chief?.file || line !== chief.line || column !== chief.column),
  );
  const listed = chief ? [chief, ...others] : others;
  return (
    <ul class="notes">
      {listed.slice(0, MAX_LISTED).map((diagnostic, index) => (
        <li key={index}>
          <Icon tone={SEVERITY_TONES[diagnostic.severity]} />
          <span>
            {diagnostic.message}{' '}
            <SourceLink location={diagnostic} text={`${baseName(diagnostic.file)}:${diagnostic.line}`} />
          </span>
        </li>
      ))}
      {listed.length > MAX_LISTED && <li class="muted">and {listed.length - MAX_LISTED} more</li>}
    </ul>
  );
}

function describeEffort({ history, seconds, method, phi, global }: Result): string {
  if (method === undefined || phi === undefined) return '';
  const time = seconds === undefined ? '' : ` in ${formatSeconds(seconds)}`;
  const boxes = global?.boxes ? ` and ${formatBoxes(global.boxes)}` : '';
  return `${formatCount(history.at(-1)?.k ?? 0, 'iteration')}${boxes}${time} · ${method} method · ${formatPhi(phi)}`;
}

/** The status in a word and a sentence, with whatever the reader must not miss. */
export function Verdict({ result, actions }: { result: Result; actions?: VNode }): VNode {
  const { message, objective, sense, notes, diagnostics } = result;
  const [tone, text] = headlineOf(result);
  const hasObjective = tone !== 'bad' && sense !== 'feasibility';
  // Beside a proof by the tree, the obstacle to convexity casts no doubt.
  const aside = tone === 'good' ? notes.find(({ code }) => code === 'obstacle') : undefined;
  const isListedBelow = diagnostics.some((diagnostic) => diagnostic.message === message);
  return (
    <>
      <Headline
        tone={tone}
        text={text}
        value={hasObjective ? objective : null}
        unit={result.objectiveUnit}
        form={exactFormsFor(result)(objective)}
      />
      {!isListedBelow && <p class="message">{message}</p>}
      <NoteList
        notes={notes.filter(
          (note) => note !== aside && (note.tone === 'caution' || note.code === 'mesh' || isAboutSearch(note)),
        )}
      />
      <Culprits result={result} />
      <Diagnostics result={result} />
      {actions}
      {aside && <p class="muted small">{aside.message}</p>}
      <p class="muted small">{describeEffort(result)}</p>
    </>
  );
}
