// A session with rounds, live.
import {get, post} from './api.js';
import {demoOf, togglePause} from './demos.js';
import {action, byId, element, number, pager, percent} from './dom.js';
import {flowPicture} from './flow.js';
import {historyCharts, mostTrusted} from './history.js';
import {scheduleView} from './schedule.js';

const LEAST_SHOWN = 0.005;
const ACTIONS_SHOWN = 8;

export function roundsView(mdp, refreshNow) {
  const charts = historyCharts();
  const schedule = scheduleView();
  let closed = false, page = 0, shownTable, shownStep, picture, algorithms, session, series, replay, pictured = [];
  const draw = () => pictured.length && picture.draw(pictured, demoOf(session.id)?.world.jams?.(Math.max(1, session.round - 1)));
  const redraw = new ResizeObserver(draw);
  addEventListener('theme', draw);
  redraw.observe(byId('flow'));
  byId('search').value = '';
  byId('step').value = 0;
  byId('replay-status').textContent = '';
  byId('search').oninput = byId('step').oninput = () => turnTo(0);
  byId('pause').onclick = () => {
    togglePause(session.id);
    refreshNow();
  };
  byId('replay').onsubmit = action(startReplay);
  byId('rival').onchange = explainRival;
  
  function explainRival() {
    byId('rival-note').textContent = algorithms.find(one => one.name === byId('rival').value)?.summary ?? '';
  }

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
    algorithms = await get('/algorithms');
    picture = await flowPicture(byId('flow'), mdp);
    if (closed) return;
    const rivals = algorithms.filter(one => (one.models.includes(mdp.model) || (mdp.model === 'scenarios' && !one.options.includes('lossRange'))) && one.name !== session.algorithm
      && !(session.estimated && one.options.includes('lossRange'))).sort((a, b) => a.options.length - b.options.length);
    byId('rival').replaceChildren(...rivals.map(one => element('option', {value: one.name}, one.name)));
    explainRival();
    byId('replay').hidden = !rivals.length;
    byId('flow-card').hidden = !picture.note;
    byId('flow').hidden = !picture.states;
    byId('flow-note').textContent = picture.note + (mdp.horizon ? ' Choose the step under Current policy.' : '') + (demoOf(session.id)?.world.jams ? ' The red clouds are jams.' : '');
    byId('grid-note').hidden = mdp.model !== 'scenarios';
    byId('step-label').hidden = !mdp.horizon;
    byId('step').max = (mdp.horizon ?? 1) - 1;
  }

  async function showPolicy(changed) {
    const step = `step=${Math.min(Math.max(0, Math.trunc(byId('step').value)), (mdp.horizon ?? 1) - 1)}`;
    byId('flow-title').textContent = `Where the policy goes${mdp.horizon ? ` in ${step.replace('=', ' ')}` : ''}`;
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
      if (!closed) draw();
      shownStep = step;
    }
  }

  return {
    close() {
      closed = true;
      redraw.disconnect();
      removeEventListener('theme', draw);
      charts.close();
      schedule.close();
    },
    async show(latest, changed) {
      session = latest;
      if (!picture) await prepare();
      const stale = changed || !series;
      if (stale) series = await get(`/sessions/${session.id}/series`);
      const replaying = replay && !replay.over;
      if (replaying) await followReplay();
      if (closed) return;
      showHeading(session, mdp, series);
      if (stale || replaying) charts.show(session, series, replay);
      if (changed) await schedule.show(session, mdp, series, () => closed);
      await showPolicy(changed);
    },
  };
}

function showHeading(session, mdp, series) {
  const trusted = mostTrusted(series);
  const best = series.bestFixedLoss.at(-1);
  byId('about').textContent = `${session.algorithm} · ${mdp.model} · ${number(mdp.stateCount)} states · ${session.id}`;
  byId('rounds').textContent = number(session.round - 1) + (session.waiting.length ? `, of which ${session.waiting.length} waiting` : '');
  byId('loss-label').textContent = session.estimated ? 'Loss, estimated' : 'Loss';
  byId('loss').textContent = number(series.cumulativeLoss.at(-1));
  byId('best').parentNode.hidden = best == null;
  byId('best').textContent = number(best == null ? null : best - series.cumulativeLoss.at(-1));
  byId('trusted').textContent = trusted ? `${trusted.name} (${percent(trusted.weights.at(-1))})` : '–';
  byId('trusted-note').textContent = session.experts.find(one => one.name === trusted?.name)?.description ?? '';
  const demo = demoOf(session.id);
  byId('pause').hidden = !demo?.running;
  byId('pause').textContent = demo?.paused ? 'Resume the demo' : 'Pause the demo';
  const change = session.learnt?.changes.at(-1);
  byId('learnt-tile').hidden = !session.learnt;
  byId('untried').textContent = `${number(session.learnt?.untriedPairs)} of ${number(session.learnt?.pairs)}`;
  byId('changes').textContent = change ? `A change was noticed in round ${number(change.round)}, at ${change.state}: ${change.action}.` : 'No change has been noticed.';
  for (const plot of document.querySelectorAll('.plot')) plot.hidden = !series.rounds.length;
}

function policyRow({state, visits, actions}) {
  const likeliest = Object.entries(actions).filter(([, share], _, all) => share >= Math.min(LEAST_SHOWN, 1 / all.length)).sort((a, b) => b[1] - a[1]);
  const shares = likeliest.slice(0, ACTIONS_SHOWN).map(([name, share]) => {
    const chip = element('span', {className: 'share'}, `${name} ${percent(share)}`);
    chip.style.setProperty('--share', percent(share));
    return chip;
  });
  const more = likeliest.length > ACTIONS_SHOWN ? [`and ${likeliest.length - ACTIONS_SHOWN} more`] : [];
  return element('tr', {}, element('td', {}, state), element('td', {className: 'number'}, visits < LEAST_SHOWN ? '–' : number(visits)), element('td', {}, ...shares, ...more));
}
