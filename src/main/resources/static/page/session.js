// One session, live.
import {get, post} from './api.js';
import {chart, COLOURS} from './charts.js';
import {running} from './demos.js';
import {action, byId, element, number, pager, percent} from './dom.js';
import {flowPicture} from './flow.js';

const EXPERTS_SHOWN = 6;
const ACTIONS_SHOWN = 8;

export function sessionView(id, refreshNow) {
  const charts = {
    cumulative: chart(byId('cumulative')),
    perRound: chart(byId('per-round')),
    weights: chart(byId('weights'), {stacked: true, format: percent}),
  };
  let closed = false, page = 0, shownTable, shownStep, mdp, picture, algorithms, session, series, replay, pictured = [];
  const redraw = new ResizeObserver(() => pictured.length && picture.draw(pictured));
  redraw.observe(byId('flow'));
  byId('search').value = '';
  byId('step').value = 0;
  byId('replay-status').textContent = '';
  byId('search').oninput = byId('step').oninput = () => turnTo(0);
  byId('pause').onclick = () => {
    if (running.has(id)) running.get(id).paused = !running.get(id).paused;
    refreshNow();
  };
  byId('replay').onsubmit = action(startReplay);

  function turnTo(target) {
    page = target;
    refreshNow();
  }

  async function startReplay() {
    const algorithm = algorithms.find(one => one.name === byId('rival').value);
    const [least, most] = series.lossRange;
    const options = algorithm.options.includes('lossRange')
      ? {rounds: Math.max(1, session.round - 1), lossRange: [Math.min(0, least), most > 0 ? most : 1]} : {};
    byId('replay-status').textContent = 'Replaying…';
    try {
      const name = `${(session.name ?? 'Session').slice(0, 200)} under ${algorithm.name}`;
      replay = {id: (await post(`/sessions/${session.id}/replays?policy=none`, {name, algorithm: algorithm.name, ...options})).id, algorithm};
    } finally {
      byId('replay-status').textContent = '';
    }
    refreshNow();
  }

  async function followReplay() {
    const followed = replay;
    const {replay: progress} = await get(`/sessions/${followed.id}?policy=none`);
    followed.series = await get(`/sessions/${followed.id}/series`);
    followed.over = progress.status !== 'running';
    if (closed) return;
    byId('replay-status').textContent = progress.error ?? `${number(progress.done)} of ${number(progress.rounds)} rounds replayed`;
  }

  async function prepare() {
    [mdp, algorithms] = await Promise.all([get(`/mdps/${session.mdpId}?pairs=false`), get('/algorithms')]);
    picture = await flowPicture(byId('flow'), mdp);
    if (closed) return;
    const rivals = algorithms.filter(one => one.models.includes(mdp.model) && one.name !== session.algorithm);
    byId('rival').replaceChildren(...rivals.map(one => element('option', {value: one.name}, one.name)));
    byId('flow').hidden = !picture.states;
    byId('flow-note').textContent = picture.note;
    byId('step-label').hidden = !mdp.horizon;
    byId('step').max = (mdp.horizon ?? 1) - 1;
  }

  async function showPolicy(changed) {
    const step = `step=${Math.min(Math.max(0, Math.trunc(byId('step').value)), (mdp.horizon ?? 1) - 1)}`;
    const wanted = `${step}&size=12&page=${page}&search=${encodeURIComponent(byId('search').value)}`;
    if (changed || wanted !== shownTable) {
      const states = await get(`/sessions/${session.id}/states?${wanted}`);
      if (closed) return;
      const none = element('tr', {}, element('td', {colSpan: 3, className: 'quiet'}, 'No state has this in its name.'));
      byId('policy').replaceChildren(...(states.total ? states.items.map(policyRow) : [none]));
      pager(byId('policy-pages'), states, turnTo);
      shownTable = wanted;
    }
    if (picture.states && (changed || step !== shownStep)) {
      pictured = (await get(`/sessions/${session.id}/states?${step}&size=${picture.states}`)).items;
      if (!closed) picture.draw(pictured);
      shownStep = step;
    }
  }

  return {
    root: byId('session'),
    close() {
      closed = true;
      redraw.disconnect();
      Object.values(charts).forEach(one => one.close());
    },
    async refresh() {
      const before = JSON.stringify(session);
      session = await get(`/sessions/${session?.id ?? id}?policy=none`);
      const changed = before !== JSON.stringify(session);
      if (!picture) await prepare();
      const stale = (series?.rounds.at(-1) ?? 0) < session.round - 1 || !series;
      if (stale) series = await get(`/sessions/${session.id}/series`);
      const replaying = replay && !replay.over;
      if (replaying) await followReplay();
      if (closed) return;
      showHeading(session, mdp, series);
      if (stale || replaying) showCharts(charts, session, series, replay);
      await showPolicy(changed);
    },
  };
}

function showHeading(session, mdp, series) {
  const trusted = session.experts.reduce((best, one) => one.weight > best.weight ? one : best);
  document.title = `${session.name || 'Session'} · Tack`;
  byId('name').textContent = session.name || 'Session';
  byId('about').textContent = `${session.algorithm} · ${mdp.model} · ${number(mdp.stateCount)} states · ${session.id}`;
  byId('warnings').replaceChildren(...session.warnings.map(warning => element('li', {}, warning)));
  byId('rounds').textContent = number(series.rounds.at(-1) ?? 0);
  byId('loss').textContent = number(series.cumulativeLoss.at(-1));
  byId('best').textContent = number(series.bestFixedLoss.at(-1));
  byId('trusted').textContent = `${trusted.name} (${percent(trusted.weight)})`;
  byId('pause').hidden = !running.has(session.id);
  byId('pause').textContent = running.get(session.id)?.paused ? 'Resume the demo' : 'Pause the demo';
  byId('waiting').hidden = session.round > 1 || running.has(session.id);
  const call = `curl ${new URL(`api/v1/sessions/${session.id}/losses`, location)} -H 'Content-Type: application/json' -d '{"loss": {}, "defaultLoss": 1}'`;
  if (byId('first-call').textContent !== call) byId('first-call').textContent = call;
  for (const plot of document.querySelectorAll('.plot')) plot.hidden = session.round === 1;
}

function showCharts(charts, session, series, replay) {
  if (!series.rounds.length) return;
  const line = (label, colour, from, values, dash) => ({label, colour, rounds: from.rounds, values, dash});
  const both = field => [
    line(session.algorithm, COLOURS[0], series, series[field]),
    ...(replay?.series?.rounds.length ? [line(replay.algorithm.name, COLOURS[1], replay.series, replay.series[field])] : []),
  ];
  const best = session.model === 'infinite-horizon' ? 'best fixed policy (stationary)' : 'best fixed policy';
  charts.cumulative.show([...both('cumulativeLoss'), line(best, COLOURS.at(-1), series, series.bestFixedLoss, [6, 4])]);
  charts.perRound.show(both('meanLoss'));

  const total = expert => expert.weights.reduce((sum, weight) => sum + weight, 0);
  const leading = new Set(series.experts.toSorted((a, b) => total(b) - total(a)).slice(0, EXPERTS_SHOWN));
  const lines = series.experts.filter(expert => leading.has(expert)).map((expert, i) => line(expert.name, COLOURS[i], series, expert.weights));
  const others = series.experts.filter(expert => !leading.has(expert));
  if (others.length) {
    const weights = series.rounds.map((_, k) => others.reduce((sum, expert) => sum + expert.weights[k], 0));
    lines.push(line('all others', COLOURS.at(-1), series, weights));
  }
  charts.weights.show(lines);
}

function policyRow({state, visits, actions}) {
  const likeliest = Object.entries(actions).sort((a, b) => b[1] - a[1]);
  const shares = likeliest.slice(0, ACTIONS_SHOWN).map(([name, share]) => {
    const chip = element('span', {className: 'share'}, `${name} ${percent(share)}`);
    chip.style.setProperty('--share', percent(share));
    return chip;
  });
  const more = likeliest.length > ACTIONS_SHOWN ? [`and ${likeliest.length - ACTIONS_SHOWN} more`] : [];
  return element('tr', {}, element('td', {}, state), element('td', {className: 'number'}, number(visits)), element('td', {}, ...shares, ...more));
}
