// Turns a reactor's events into what is drawn on its charts.
import { phaseColour } from '../kit/channels.js';
import { brief, MINUTE, words } from '../kit/format.js';

export const CHARTED_KINDS = 'phase,mode,dose,bend,sample,note,alarm';

/** A phase lasts until the next one, or until the reactor stops. */
export function phaseBands(events, endUtc) {
  const edges = events.filter(
    ({ kind, name }) => kind === 'phase' || (kind === 'mode' && !['running', 'holding'].includes(name)),
  );
  return edges
    .map(
      (event, i) =>
        event.kind === 'phase' && {
          from: event.utc,
          to: edges[i + 1]?.utc ?? endUtc,
          colour: phaseColour(event.phase),
          kind: event.phase,
        },
    )
    .filter(Boolean);
}

/** A dose is reported when it ends. Feeding and draining are plain from the phases. */
export const doseMarks = events =>
  events
    .filter(({ kind, name }) => kind === 'dose' && !['feed', 'waste', 'decant'].includes(name))
    .map(({ utc, name, value }) => ({ at: utc, label: `${words(name)} ${brief(value)} mL`, look: 'dose' }));

/** A bend is reported some minutes after it happened, and is drawn where it happened. */
export const bendMarks = (events, names = []) =>
  events
    .filter(({ kind, name }) => kind === 'bend' && names.includes(name))
    .map(({ utc, name, value }) => ({ at: utc - (value ?? 0) * MINUTE, label: words(name), look: 'bend' }));

export const remarkMarks = events =>
  events.flatMap(({ utc, kind, name, detail }) =>
    kind === 'note'
      ? { at: utc, label: detail, look: 'note' }
      : kind === 'sample' && name === 'mark'
        ? { at: utc, label: detail || 'Sample', look: 'note' }
        : kind === 'alarm'
          ? { at: utc, label: words(name), look: 'alarm' }
          : [],
  );

export function sampleDots(events, name) {
  const samples = events.filter(event => event.kind === 'sample' && event.name === name);
  return {
    name: 'Sample',
    look: 'dots',
    colour: 'var(--ink)',
    x: samples.map(({ utc }) => utc),
    y: samples.map(({ value }) => value),
  };
}
