// What comes next in a session with rounds: in a sentence, step by step below the signals, and as calls.
import {get} from './api.js';
import {roundCalls} from './calls.js';
import {chart, clock, COLOURS} from './charts.js';
import {byId} from './dom.js';
import {recall} from './notes.js';
import {spoken, strip, tints} from './strip.js';

const MOST_STEPS = 400;
const MOST_SIGNALS = 3;
const STEPS_SAID = 6;
const DAY = 86400;

/** The time of day at which a step begins; nothing unless rounds begin at one time of day, and a step's length is known. */
function timesOfDay(session, mdp, series) {
  const {reading} = recall(`history-${session.id}`) ?? {};
  const begins = clock(series.times) ?? clock(reading?.first ? [reading.first, reading.last] : null);
  if (!begins?.every(one => (one - begins[0]) % DAY === 0)) return undefined;
  // Rounds that carry their state follow each other without a pause.
  const daily = series.times && begins.at(-1) - begins.at(-2) === DAY * (series.rounds.at(-1) - series.rounds.at(-2));
  const step = reading?.stepSeconds ?? (mdp.carry && daily ? DAY / mdp.horizon : DAY);
  return step < DAY && step * mdp.horizon <= DAY ? k => new Date(1000 * (begins[0] + k * step)).toISOString().slice(11, 16) : undefined;
}

function sentence(session, mdp, steps, timeOf) {
  const [{state, action}] = steps;
  const opening = `Round ${session.round.toLocaleString('en')}, from ${spoken(state)}: `;
  if (!(mdp.horizon > 1)) return `${opening}${steps.slice(0, STEPS_SAID).map(step => spoken(step.action)).join(', then ')}${steps.length > STEPS_SAID ? ', …' : '.'}`;
  const change = steps.findIndex(step => step.action !== action);
  return `${opening}${spoken(action)} ${change < 0 ? 'throughout' : `until ${timeOf?.(change) ?? `step ${change}`}, then ${spoken(steps[change].action)}`}.`;
}

export function scheduleView() {
  let timeOf, actions = [];
  const signals = chart(byId('signals'), {across: 'step', height: 200, named: k => timeOf?.(k)});
  return {
    close: signals.close,
    async show(session, mdp, series, closed) {
      const settled = series.rounds.at(-1);
      const [{steps}, last] = await Promise.all([
        get(`/sessions/${session.id}/episode?limit=${Math.min(mdp.horizon ?? STEPS_SAID + 1, MOST_STEPS)}`).catch(failure => failure.status === 422 ? {steps: []} : Promise.reject(failure)),
        settled ? get(`/sessions/${session.id}/rounds?losses=${!!mdp.signals}&size=1&page=${settled - 1}`).then(page => page.items[0]) : null]);
      if (closed()) return;
      timeOf = mdp.horizon > 1 ? timesOfDay(session, mdp, series) : undefined;
      byId('calls').hidden = byId('next').hidden = !steps.length;
      byId('schedule-card').hidden = !(steps.length && mdp.horizon > 1 && mdp.horizon <= MOST_STEPS);
      if (!steps.length) return;
      byId('next').textContent = sentence(session, mdp, steps, timeOf);
      roundCalls(session, mdp, steps[0], mdp.carry || !!last?.conditions?.start || !!recall(`history-${session.id}`)?.mapping.some(([, name]) => name === 'start'));
      if (byId('schedule-card').hidden) return;
      const x = [...Array(mdp.horizon).keys()];
      const line = (label, i, values, dash) => values == null ? [] : [{label, colour: COLOURS[i], x, values: x.map(k => Array.isArray(values) ? values[k] : values), dash}];
      const lines = (mdp.signals ?? []).slice(0, MOST_SIGNALS).flatMap((name, i) => [
        ...line(`${name}, forecast`, 2 * i, session.forecast?.signals?.[name]), ...line(`${name}, last round`, 2 * i + 1, last?.signals?.[name], [3, 4])]);
      byId('signals').hidden = !lines.length;
      if (lines.length) signals.show(lines);
      actions = [...new Set([...actions, ...steps.map(step => step.action)])].sort();
      strip(byId('schedule'), steps.map(step => step.action), tints(actions), timeOf);
      const {source, period} = session.forecast ?? {};
      byId('schedule-note').textContent = `The likeliest action in each step.${source ? ` The forecast is from ${source}.` : ''}${period ? ` Costs repeat every ${period} rounds.` : ''}`;
    },
  };
}
