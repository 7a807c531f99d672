// Under a horizon: the open round's plan step by step, below the signals and their forecast.
import {get} from './api.js';
import {chart, COLOURS} from './charts.js';
import {byId} from './dom.js';
import {strip, tints} from './strip.js';

const MOST_STEPS = 400;
const MOST_SIGNALS = 3;

export function scheduleView() {
  const signals = chart(byId('signals'), {across: 'step', height: 200, centred: true});
  let actions = [];
  return {
    close: signals.close,
    async show(session, mdp, settled, closed) {
      const shown = mdp.horizon > 1 && mdp.horizon <= MOST_STEPS;
      byId('schedule-card').hidden = !shown;
      if (!shown) return;
      const [{steps}, last] = await Promise.all([get(`/sessions/${session.id}/episode?limit=${mdp.horizon}`),
        settled && mdp.signals ? get(`/sessions/${session.id}/rounds?losses=true&size=1&page=${settled - 1}`) : null]);
      if (closed()) return;
      const x = [...Array(mdp.horizon).keys()];
      const line = (label, i, values, dash) => values == null ? [] : [{label, colour: COLOURS[i], x, values: x.map(k => Array.isArray(values) ? values[k] : values), dash}];
      const lines = (mdp.signals ?? []).slice(0, MOST_SIGNALS).flatMap((name, i) => [
        ...line(`${name}, forecast`, 2 * i, session.forecast?.signals?.[name]), ...line(`${name}, last round`, 2 * i + 1, last?.items[0]?.signals?.[name], [3, 4])]);
      byId('signals').hidden = !lines.length;
      if (lines.length) signals.show(lines);
      actions = [...new Set([...actions, ...steps.map(step => step.action)])].sort();
      strip(byId('schedule'), steps.map(step => step.action), tints(actions));
      const {source, period} = session.forecast ?? {};
      byId('schedule-note').textContent = `The likeliest action in each step.${source ? ` The forecast is from ${source}.` : ''}${period ? ` Costs repeat every ${period} rounds.` : ''}`;
    },
  };
}
