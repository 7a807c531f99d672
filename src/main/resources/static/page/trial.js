// From a model and a history to a backtest, and on to a live session.
import {feed, post, send} from './api.js';
import {showCallsNext} from './calls.js';
import {action, banner, byId, element, number} from './dom.js';
import {editor} from './editor.js';
import {GALLERY, sampleFile} from './gallery.js';
import {showReading} from './reading.js';
import {showResult} from './result.js';
import {showWhy} from './why.js';

const MOST_COLUMNS_SHOWN = 60;
const MOST_CHOICES_SHOWN = 12;
const LONGEST_BASELINE = 6000;
const FEATURE = 'a feature, known in advance';
const historyFile = () => byId('history-file').files[0];

/** The user's corrections: the header that each name is mapped to. */
let mapping = new Map();
let mdp;

/** Work on the form runs in order, and a failure shows beside it. */
let queue = Promise.resolve();
const queued = work => event => {
  event?.preventDefault();
  queue = queue.then(() => banner('trial-problem')).then(() => work(event)).catch(failure => banner('trial-problem', failure.message));
};

const model = editor(byId('mdp-editor'), 'Your model', queued(readMdp));
const rule = editor(byId('baseline-editor'), 'What you do now', () => byId('result').hidden = true);

/** YAML has a line that starts with a name and a colon. What is neither that nor JSON is a table. */
const typeOf = text => text.trim().startsWith('{') ? 'application/json' : /^(---|[\w-]+:(\s|$))/m.test(text) ? 'application/yaml' : 'text/csv';

function query(more = {}) {
  const options = [...byId('history-options').elements].flatMap(({dataset, value}) => value.split(';').map(one => [dataset.option, one.trim()]));
  const pairs = [...[...mapping].map(([name, header]) => ['column', `${name}=${header}`]), ...options, ...Object.entries(more)];
  return new URLSearchParams(pairs.filter(([, value]) => value));
}

async function readMdp() {
  // One that a session uses is kept.
  if (mdp) await send('DELETE', `/mdps/${mdp.id}`).catch(() => {});
  mdp = undefined;
  byId('understood').textContent = byId('planned').textContent = '';
  byId('mapping').hidden = byId('reading').hidden = byId('result').hidden = byId('plan').hidden = true;
  const type = typeOf(model.text());
  byId('episode').hidden = byId('episode').disabled = type !== 'text/csv' || !model.content();
  if (!model.content()) return model.complain();
  const fields = new URLSearchParams([...new FormData(byId('trial'))].filter(([, value]) => value !== ''));
  try {
    mdp = await post(`/mdps?${fields}`, model.content(), type);
  } catch (failure) {
    return model.complain(failure.message);
  }
  model.complain();
  const round = mdp.horizon ? `${mdp.horizon} step${mdp.horizon > 1 ? 's' : ''}` : mdp.model === 'infinite-horizon' ? 'one step, as there is no goal or horizon' : 'one episode';
  byId('understood').textContent = [`${number(mdp.stateCount)} states, and ${number(mdp.pairCount)} actions over all of them. A round is ${round}.`, ...mdp.warnings].join(' ');
  byId('plan').hidden = !mdp.baseLoss || !!mdp.signals;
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
  if (!mdp) await readMdp();
  if (!mdp) throw new Error(model.content() ? 'The model has an error, which is shown in it.' : 'Choose a model to start from, or write your own.');
  if (!historyFile()) throw new Error('Choose a history to run the model on.');
  const baseline = await rule.content()?.text();
  if (encodeURIComponent(baseline ?? '').length > LONGEST_BASELINE) throw new Error('This policy is too long for the page. Use the command backtest, with --baseline.');
  byId('result').hidden = true;
  const stories = [];
  const result = await busy(byId('run'), 'Running…', () => follow(`/mdps/${mdp.id}/backtest/feed?${query({baseline, feedback: byId('walks').checked ? 'partial' : ''})}`, stories));
  showResult(result);
  showWhy(stories, mdp);
  byId('go-live').onclick = action(() => busy(byId('go-live'), 'Starting…', () => goLive(result)));
}

/** Shows a backtest's progress and collects its stories, until its result comes or it is cancelled. */
async function follow(path, stories) {
  const running = new AbortController();
  byId('cancel').onclick = () => running.abort();
  byId('progress').removeAttribute('value');
  byId('progress').hidden = byId('cancel').hidden = false;
  try {
    for await (const {done, story, result, detail} of feed(path, historyFile(), running.signal)) {
      if (result) return result;
      if (detail) throw new Error(detail);
      if (story) stories.push(story);
      else byId('progress').value = done;
    }
    throw new Error('The backtest broke off. Is the service running?');
  } catch (failure) {
    throw running.signal.aborted ? new Error('The backtest was cancelled.') : failure;
  } finally {
    byId('progress').hidden = byId('cancel').hidden = true;
  }
}

async function plan() {
  const {expectedLoss, policy} = await busy(byId('plan'), 'Planning…', () => post(`/mdps/${mdp.id}/plan`, {}));
  const choices = Object.entries(Array.isArray(policy) ? policy[0] : policy).map(([state, odds]) => `${state} → ${Object.keys(odds).find(name => odds[name] > 0)}`);
  byId('planned').textContent = `The best policy loses ${number(expectedLoss)} ${mdp.model === 'infinite-horizon' ? 'a step' : 'an episode'}. ${mdp.horizon ? 'In step 0: ' : ''}`
    + choices.slice(0, MOST_CHOICES_SHOWN).join('; ') + (choices.length > MOST_CHOICES_SHOWN ? `; and ${number(choices.length - MOST_CHOICES_SHOWN)} more.` : '.');
}

async function goLive({features, estimated}) {
  const {id} = await post('/sessions?policy=none', {name: historyFile().name, mdpId: mdp.id, features, feedback: estimated ? 'partial' : 'full'});
  await post(`/sessions/${id}/losses/batch?${query({policy: 'none'})}`, historyFile(), 'text/csv').catch(async failure => {
    await send('DELETE', `/sessions/${id}`);
    throw failure;
  });
  showCallsNext();
  location.hash = id;
}

async function useSample({files, fields = {}, options = {}, mapping: own = []}) {
  const [source, history, baseline] = await Promise.all(files.map(sampleFile));
  const chosen = new DataTransfer();
  if (history) chosen.items.add(history);
  byId('history-file').files = chosen.files;
  byId('mdp-file').value = byId('baseline-file').value = '';
  await Promise.all([model.load(source), rule.load(baseline)]);
  for (const input of byId('episode').elements) input.value = fields[input.name] ?? '';
  for (const input of byId('history-options').elements) input.value = options[input.dataset.option] ?? '';
  byId('sample-links').replaceChildren(...files.map(name => element('a', {href: `page/samples/${name}`, download: name}, name)));
  mapping = new Map(own);
  await readMdp();
}

/** Takes a file that is chosen, or dropped on its box. */
function onFile(id, take) {
  const input = byId(id);
  const box = input.closest('.drop');
  input.onchange = queued(() => take(input.files[0]));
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

onFile('mdp-file', async file => {
  mapping = new Map();
  await model.load(file);
  await readMdp();
});
onFile('history-file', () => {
  mapping = new Map();
  return readColumns();
});
onFile('baseline-file', file => {
  byId('result').hidden = true;
  return rule.load(file);
});
byId('gallery').append(...Object.entries(GALLERY).map(([name, sample]) =>
  element('button', {id: `sample-${name}`, type: 'button', className: 'plain', onclick: queued(() => useSample(sample))}, name.replace('-', ' '))));
byId('episode').onchange = queued(readMdp);
byId('history-options').onchange = queued(readColumns);
byId('plan').onclick = queued(plan);
byId('trial').onsubmit = queued(run);
queued(readMdp)();
