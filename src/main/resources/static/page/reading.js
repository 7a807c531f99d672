// How a history was read, before it is run.
import {chart, clock, COLOURS} from './charts.js';
import {byId, element} from './dom.js';

let byRound, byStep;

/** Takes the answer of /columns. */
export function showReading({reading, warnings, preview}) {
  byId('reading').hidden = !reading;
  if (!reading) return;
  byId('reading-summary').textContent = reading.summary;
  byId('reading-warnings').replaceChildren(...warnings.map(warning => element('li', {}, warning)));
  const lines = (x, field) => preview.series.map((line, i) => ({label: line.name, colour: COLOURS[i], x, values: line[field]}));
  const dates = clock(preview.times);
  byRound ??= chart(byId('reading-rounds'), {height: 160});
  byRound.show(lines(dates ?? preview.rounds, 'means'), !!dates);
  const steps = preview.series[0].firstRound.map((_, step) => step);
  byId('reading-first').hidden = steps.length === 1;
  byStep ??= chart(byId('reading-steps'), {height: 160, across: 'step'});
  byStep.show(lines(steps, 'firstRound'));
}
