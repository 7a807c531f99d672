// From two files to a backtest, and on to a live session.
import {post, send} from './api.js';
import {action, banner, byId, element, number} from './dom.js';
import {showReading} from './reading.js';
import {showResult} from './result.js';

const MOST_COLUMNS_SHOWN = 60;
const LONGEST_BASELINE = 6000;
const FEATURE = 'a feature, known in advance';
const SAMPLES = {
  battery: {files: ['battery.csv', 'prices-synthetic.csv', 'battery-idle.json'], fields: {horizon: 24}, mapping: [['wind', 'wind']]},
  commute: {files: ['commute.csv', 'commute-synthetic.csv', 'commute-usual.json'], fields: {start: 'home', goals: 'work'}, mapping: []},
};
const INPUTS = ['mdp-file', 'history-file', 'baseline-file'].map(byId);
const [mdpFile, historyFile, baselineFile] = INPUTS.map(input => () => input.files[0]);

/** The user's corrections: the header that each name is mapped to. */
let mapping = new Map();
let mdp;

/** Work on the form runs in order, and a failure shows beside it. */
let queue = Promise.resolve();
const queued = work => event => {
  event?.preventDefault();
  queue = queue.then(() => banner('trial-problem')).then(() => work(event)).catch(failure => banner('trial-problem', failure.message));
};

function query(more = {}) {
  const options = [...byId('history-options').elements].flatMap(({dataset, value}) => value.split(';').map(one => [dataset.option, one.trim()]));
  const pairs = [...[...mapping].map(([name, header]) => ['column', `${name}=${header}`]), ...options, ...Object.entries(more)];
  return new URLSearchParams(pairs.filter(([, value]) => value));
}

async function readMdp() {
  // One that a session uses is kept.
  if (mdp) await send('DELETE', `/mdps/${mdp.id}`).catch(() => {});
  mdp = undefined;
  byId('understood').textContent = '';
  byId('mapping').hidden = byId('reading').hidden = byId('result').hidden = true;
  const json = mdpFile() && (await mdpFile().slice(0, 200).text()).trim().startsWith('{');
  const yaml = /\.ya?ml$/i.test(mdpFile()?.name ?? '');
  byId('episode').disabled = json || yaml;
  byId('episode-note').textContent = json || yaml ? 'This file has these inside it.' : 'When does a round end? At a goal, or after a horizon of steps. With neither, each step is a round.';
  if (!mdpFile()) return;
  const fields = new URLSearchParams([...new FormData(byId('trial'))].filter(([, value]) => value !== ''));
  mdp = await post(`/mdps?${fields}`, mdpFile(), yaml ? 'application/yaml' : json ? 'application/json' : 'text/csv').catch(failure => {
    throw new Error(`${mdpFile().name}: ${failure.message}${json || yaml ? '' : ' Correct the file, or the start, goals and horizon above.'}`);
  });
  const round = mdp.horizon ? `${mdp.horizon} steps` : mdp.model === 'infinite-horizon' ? 'one step, as there is no goal or horizon' : 'one episode';
  byId('understood').textContent = [`${number(mdp.stateCount)} states and ${number(mdp.pairCount)} actions in all. A round is ${round}.`, ...mdp.warnings].join(' ');
  await readColumns();
}

async function readColumns() {
  byId('reading').hidden = byId('result').hidden = true;
  byId('mapping').hidden = !mdp || !historyFile();
  if (byId('mapping').hidden) return;
  const {columns, problem, rowProblem, ...read} = await post(`/mdps/${mdp.id}/columns?${query()}`, historyFile(), 'text/csv');
  const names = ['time', 'start', ...(mdp.signals ?? mdp.pairs.slice(0, 500).map(({state, action}) => `${state}:${action}`))];
  byId('columns').replaceChildren(...columns.slice(0, MOST_COLUMNS_SHOWN).map(column => columnRow(column, names)));
  if (problem) throw new Error(`${historyFile().name}: ${problem.replace(/ (Give each column|Map one with).*/, '')} Choose what each column holds, in the table above.`);
  if (rowProblem) throw new Error(`${historyFile().name}: ${rowProblem}`);
  showReading(read);
}

function columnRow({header, example, holds}, names) {
  const mapped = [...mapping].find(([, own]) => own === header)?.[0];
  const feature = header.replaceAll('=', ' ').trim();
  const shown = mapped === feature && !names.includes(feature) ? FEATURE : mapped ?? holds ?? '';
  // A column that is understood by its header cannot be left out, but can be given another meaning.
  const choices = [...new Set([...(holds && !mapped ? [] : ['']), shown, ...names, FEATURE])];
  const select = element('select', {ariaLabel: `What ${header} holds`}, ...choices.map(name => element('option', {value: name}, name || 'nothing: left out')));
  select.value = shown;
  select.onchange = queued(() => {
    mapping.delete(mapped);
    if (select.value) mapping.set(select.value === FEATURE ? feature : select.value, header);
    return readColumns();
  });
  return element('tr', {}, element('td', {}, header), element('td', {className: 'wide'}, example), element('td', {}, select));
}

/** Shows on a button that it is at work. */
async function busy(button, words, work) {
  const label = button.textContent;
  Object.assign(button, {disabled: true, textContent: words});
  try {
    return await work();
  } finally {
    Object.assign(button, {disabled: false, textContent: label});
  }
}

async function run() {
  if (!mdpFile() || !historyFile()) throw new Error('Choose a file of choices and a history first, or try a sample.');
  if (!mdp) await readMdp();
  const baseline = await baselineFile()?.text();
  if (encodeURIComponent(baseline ?? '').length > LONGEST_BASELINE) throw new Error('This policy is too long for the page. Use the command backtest, with --baseline.');
  const path = `/mdps/${mdp.id}/backtest?${query({baseline, feedback: byId('walks').checked ? 'partial' : ''})}`;
  const result = await busy(byId('run'), 'Running…', () => post(path, historyFile(), 'text/csv'));
  showResult(result);
  byId('go-live').onclick = action(() => busy(byId('go-live'), 'Starting…', () => goLive(result)));
}

async function goLive({features, estimated}) {
  const {id} = await post('/sessions?policy=none', {name: historyFile().name, mdpId: mdp.id, features, feedback: estimated ? 'partial' : 'full'});
  await post(`/sessions/${id}/losses/batch?${query({policy: 'none'})}`, historyFile(), 'text/csv').catch(async failure => {
    await send('DELETE', `/sessions/${id}`);
    throw failure;
  });
  location.hash = id;
}

async function useSample({files, fields, mapping: own}) {
  for (const [i, name] of files.entries()) {
    const chosen = new DataTransfer();
    chosen.items.add(new File([await (await fetch(`page/samples/${name}`)).blob()], name));
    INPUTS[i].files = chosen.files;
  }
  for (const input of byId('episode').elements) input.value = fields[input.name] ?? '';
  byId('sample-links').replaceChildren(...files.map(name => element('a', {href: `page/samples/${name}`, download: name}, name)));
  for (const input of byId('history-options').elements) input.value = '';
  mapping = new Map(own);
  await readMdp();
}

for (const input of INPUTS) {
  const box = input.closest('.drop');
  input.onchange = queued(() => {
    if (input !== INPUTS[2]) mapping = new Map();
    return input === INPUTS[0] ? readMdp() : readColumns();
  });
  box.ondragover = box.ondragleave = event => {
    event.preventDefault();
    box.classList.toggle('over', event.type === 'dragover');
  };
  box.ondrop = event => {
    box.classList.remove('over');
    input.files = event.dataTransfer.files;
    input.onchange(event);
  };
}
for (const [name, sample] of Object.entries(SAMPLES)) byId(`sample-${name}`).onclick = queued(() => useSample(sample));
byId('episode').onchange = queued(readMdp);
byId('history-options').onchange = queued(readColumns);
byId('trial').onsubmit = queued(run);
queued(readMdp)();
