// The form of a backtest: a model, a rule and a history. It is kept as a draft.
import {isRefusal, post, send} from './api.js';
import {action, busy, byId, clickIsOver, element, number} from './dom.js';
import {editor} from './editor.js';
import {GALLERY, sampleFile} from './gallery.js';
import {keep, recall} from './notes.js';
import {parameterFields} from './parameters.js';
import {showPreview} from './reading.js';
import {goLive, outdate, runBacktest, startRun} from './run.js';
import {historySource, onFile} from './source.js';

const MOST_CHOICES_SHOWN = 12;

/** The registered model; and the name of the history, if it is a sample. */
let mdp, sample;

/** Work on the form runs in order, and a failure shows beside it. */
let queue = Promise.resolve();
const queued = work => event => {
  event?.preventDefault?.();
  queue = queue.then(clickIsOver).then(() => complain()).then(() => work(event)).catch(failure => complain(failure.message)).then(keepDraft);
};

function complain(message) {
  byId('trial-problem').hidden = !message;
  byId('trial-problem').replaceChildren(...message ? history.offer(message) : []);
}

/** Any change takes the result off the screen at once, before the service has read it. */
function touched() {
  outdate();
  keepDraft();
}

const changing = work => event => {
  outdate();
  queued(work)(event);
};

const parameters = parameterFields(byId('model-parameters'));
const model = editor(byId('mdp-editor'), 'Your model', () => {
  parameters.reset();
  touched();
}, queued(readMdp));
const rule = editor(byId('baseline-editor'), 'What you do now', touched, queued(readRule));
const history = historySource(byId('history'), byId('history-file'), changing(readColumns));
const fields = () => Object.fromEntries([...byId('episode').elements].map(({name, value}) => [name, value]));

function keepDraft() {
  const kept = keep('draft', {model: model.draft(), rule: rule.draft(), fields: fields(), ...history.settings(), sample: history.file() === sample ? sample?.name : undefined});
  onbeforeunload = kept || !(model.isEdited() || rule.isEdited()) ? null : event => event.preventDefault();
}

async function readMdp() {
  // One that a session uses is kept.
  if (mdp) await send('DELETE', `/mdps/${mdp.id}`).catch(() => {});
  mdp = undefined;
  byId('understood').textContent = byId('planned').textContent = '';
  byId('plan').hidden = true;
  history.hide();
  showPreview();
  byId('episode').hidden = byId('episode').disabled = model.type() !== 'text/csv' || !model.content();
  model.complain();
  if (!model.content()) return parameters.show();
  const set = parameters.changes().map(change => ['set', change.join('=')]);
  const content = model.content();
  const before = model.draft()[0];
  try {
    mdp = await post(`/mdps?${new URLSearchParams([...new FormData(byId('trial')), ...set].filter(([, value]) => value !== ''))}`, content, model.type());
  } catch (failure) {
    if (set.length || !isRefusal(failure)) throw failure;
    return model.complain(failure.message);
  }
  if (set.length && model.draft()[0] === before) model.write(mdp.source, true);
  parameters.show(mdp.parameters, mdp.source);
  byId('understood').textContent = [understood(), ...mdp.warnings].join(' ');
  byId('plan').hidden = !mdp.baseLoss || !!mdp.signals;
  byId('walks').parentNode.hidden = !!mdp.clock;
  history.showFor(...mdp.clock ? ['clock', 'backtest'] : ['rounds']);
  await readRule();
  await readColumns();
}

function understood() {
  if (mdp.clock) return `It decides every ${mdp.clock.every}, and plans ${mdp.clock.ahead} ahead, ${mdp.clock.grid ? `on ${number(mdp.stateCount)} states` : 'without a grid'}.`;
  const round = mdp.horizon ? `${mdp.horizon} step${mdp.horizon > 1 ? 's' : ''}` : mdp.model === 'infinite-horizon' ? 'one step, as there is no goal or horizon' : 'one episode';
  return `${number(mdp.stateCount)} states, and ${number(mdp.pairCount)} actions over all of them. A round is ${round}.`;
}

/** Returns whether the rule can be used, and else marks its mistake. */
async function readRule() {
  try {
    if (mdp && rule.content()) await send('POST', `/mdps/${mdp.id}/baseline`, rule.content(), 'text/csv');
    rule.complain();
    return true;
  } catch (failure) {
    if (!isRefusal(failure)) throw failure;
    rule.complain(failure.message);
    return false;
  }
}

async function readColumns() {
  showPreview();
  const {problem, rowProblem, preview} = await history.read(mdp) ?? {};
  if (problem) throw new Error(`${history.file().name}: ${problem.replace(/ (Give each column|Map one with)[^.]*\./, '')} Choose what each column holds, in the table above.`);
  if (rowProblem) throw new Error(`${history.file().name}: ${rowProblem}`);
  showPreview(preview, !!mdp?.clock);
}

async function run() {
  const running = startRun();
  if (model.settle() || !mdp || parameters.changes().length) await readMdp();
  if (!mdp) throw new Error(model.content() ? 'The model has an error, which is shown in it.' : 'Choose a model to start from, or write your own.');
  rule.settle();
  if (!await readRule()) throw new Error('What you do now has an error, which is shown in it.');
  if (!history.file()) throw new Error('Choose a history to run the model on.');
  const baseline = await rule.whole();
  const result = await runBacktest(running, mdp, history, baseline, byId('walks').checked && !mdp.clock);
  byId('go-live').onclick = action(() => busy(byId('go-live'), 'Starting…', () => goLive(mdp, history, baseline, result)));
}

async function plan() {
  const {expectedLoss, policy} = await busy(byId('plan'), 'Planning…', () => post(`/mdps/${mdp.id}/plan`, {}));
  const choices = Object.entries(Array.isArray(policy) ? policy[0] : policy).map(([state, odds]) => `${state} → ${Object.keys(odds).find(name => odds[name] > 0)}`);
  byId('planned').textContent = `The best policy loses ${number(expectedLoss)} ${mdp.model === 'infinite-horizon' ? 'a step' : 'an episode'}. ${mdp.horizon ? 'In step 0: ' : ''}`
    + choices.slice(0, MOST_CHOICES_SHOWN).join('; ') + (choices.length > MOST_CHOICES_SHOWN ? `; and ${number(choices.length - MOST_CHOICES_SHOWN)} more.` : '.');
}

/** Takes a template's or a draft's settings, and the name of a sample history, if there is one. */
async function useSettings(settings, name) {
  const chosen = new DataTransfer();
  if (name) chosen.items.add(await sampleFile(name));
  byId('history-file').files = chosen.files;
  sample = history.file();
  byId('mdp-file').value = byId('baseline-file').value = '';
  for (const input of byId('episode').elements) input.value = settings.fields?.[input.name] ?? '';
  history.use(settings);
  parameters.show();
  await readMdp();
}

async function useTemplate(template) {
  const [source, name, baseline] = template.files;
  await Promise.all([sampleFile(source).then(model.load), baseline ? sampleFile(baseline).then(rule.load) : rule.load()]);
  byId('sample-links').replaceChildren(...[...template.files, ...template.more ?? []].map(file => element('a', {href: `page/samples/${file}`, download: file}, file)));
  await useSettings(template, name);
}

const mayReplace = (...editors) => !editors.some(one => one.isEdited()) || confirm('Replace what you have written? To keep it, cancel and download it first.');

function onText(input, text, then) {
  onFile(input, file => {
    if (file && mayReplace(text)) changing(() => text.load(file).then(then))();
    else input.value = '';
  });
}

onText(byId('mdp-file'), model, () => {
  parameters.show();
  history.use({options: history.settings().options});
  return readMdp();
});
onText(byId('baseline-file'), rule, readRule);
byId('gallery').append(...Object.entries(GALLERY).map(([heading, templates]) => element('div', {className: 'row'}, element('strong', {}, heading),
  ...Object.entries(templates).map(([name, template]) => element('button',
    {id: `sample-${name}`, type: 'button', className: 'plain', onclick: () => mayReplace(model, rule) && changing(() => useTemplate(template))()}, name.replace('-', ' '))))));
byId('save-model').onclick = () => model.save('model');
byId('save-rule').onclick = () => rule.save('rule');
for (const id of ['episode', 'model-parameters', 'history', 'walks']) byId(id).oninput = outdate;
byId('episode').onchange = byId('model-parameters').onchange = changing(readMdp);
byId('plan').onclick = queued(plan);
byId('trial').onsubmit = queued(run);

const draft = recall('draft');
if (draft) {
  model.write(...draft.model);
  rule.write(...draft.rule);
}
history.showFor('clock', 'backtest');
queued(() => useSettings(draft ?? {}, draft?.sample))();
