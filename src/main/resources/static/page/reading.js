// The charts of a history as it was read, before it is run.
import {chart, clock, COLOURS} from './charts.js';
import {byId} from './dom.js';

let byRound, byStep;

/** Takes the preview in the answer of /columns, or nothing. */
export function showPreview(preview, onClock) {
  byId('preview').hidden = !preview;
  if (!preview) return;
  const lines = (x, field) => preview.series.map((line, i) => ({label: line.name, colour: COLOURS[i], x, values: line[field]}));
  const dates = clock(preview.times);
  byId('preview-title').textContent = onClock ? 'The history, thinned to its means' : 'Each round\'s mean';
  byRound ??= chart(byId('preview-rounds'), {height: 160});
  byRound.show(lines(dates ?? preview.rounds, 'means'), !!dates);
  const steps = preview.series[0].firstRound.map((_, step) => step);
  byId('preview-first').hidden = steps.length <= 1 || onClock;
  byStep ??= chart(byId('preview-steps'), {height: 160, across: 'step'});
  byStep.show(lines(steps, 'firstRound'));
}
