// The last steps and the plan of a session on a clock, as charts on one axis of time.
import {chart, COLOURS} from './charts.js';
import {element} from './dom.js';

const MOST_CHARTS = 8;

/** Fills a box. A click on a signal's chart calls back with the signal and the step. */
export function timeline(box, mdp, pointed) {
  let steps = [], x = [], now;
  /** Each step has its own offset, so the hours are right on both sides of a change of clocks. */
  const local = seconds => {
    const k = Math.max(0, x.findLastIndex(start => start <= seconds));
    return seconds + Date.parse(`${steps[k].time.slice(0, 16)}Z`) / 1000 - x[k];
  };
  const parts = [['action', mdp.clock.action], ['state', mdp.clock.state], ['signals', mdp.signals]]
    .flatMap(([field, names]) => names.slice(0, MOST_CHARTS).map(name => ({field, name, area: element('div', {})})));
  box.replaceChildren(...parts.flatMap(({name, area}) => [element('h3', {}, mdp.clock.units[name] ? `${name}, in ${mdp.clock.units[name]}` : name), area]));
  for (const part of parts) {
    part.plot = chart(part.area, {height: 130, local, group: 'timeline', resting: () => now});
    if (part.field === 'signals') part.area.onmouseup = () => pointed(part.name, steps[x.indexOf(part.plot.pointed())]);
  }
  return {
    close: () => parts.forEach(({plot}) => plot.close()),
    show({past, plan}) {
      steps = [...past, ...plan];
      now = past.length;
      x = steps.map(step => Date.parse(step.time) / 1000);
      for (const {field, name, plot} of parts) {
        const colour = {action: COLOURS[5], state: COLOURS[2], signals: COLOURS[0]}[field];
        const line = (label, from, planned, more) => (
          {label, colour, x, held: true, values: steps.map((step, k) => k >= past.length === planned ? step[from]?.[name] ?? null : null), ...more});
        const spread = field === 'signals' && plan.some(step => step.low?.[name] < step.high?.[name]);
        plot.show([line(field === 'signals' ? 'read' : 'was', field, false), line(field === 'signals' ? 'expected' : 'planned', field, true, {dash: [5, 3]}),
          ...spread ? [line('high', 'high', true, {width: 0.3, band: `${colour}2e`}), line('low', 'low', true, {width: 0.3})] : []], true);
      }
    },
  };
}
