// The forms of a session on a clock: a file of readings, a decision, and a correction.
import {post, send} from './api.js';
import {action, busy, byId, clickIsOver, download, element, number, onSubmit} from './dom.js';
import {keep, recall} from './notes.js';
import {historySource, onFile} from './source.js';
import {inWords} from './strip.js';

const SECONDS = {m: 60, h: 3600, d: 86400, w: 604800};
const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

let onUploadChange;
const upload = historySource(byId('upload'), byId('upload-file'), () => onUploadChange());
upload.showFor('clock');
onFile(byId('states-file'), () => {});

/** `member` gives the keys of the chosen one, and `changed` is called after each change to the session. */
export function clockForms(session, mdp, withinDay, member, changed) {
  const path = `/sessions/${session.id}`;
  const {by = [], features = []} = session.settings;
  let status;
  for (const id of ['tell', 'decide', 'correct']) byId(id).reset();
  tellForm(session, mdp, changed);

  const inputs = by.length ? [...by, ...mdp.clock.state].map(name => [name, element('input', {placeholder: name, value: recall(`states-${session.id}`)?.[name] ?? ''})])
    : mdp.clock.state.map(name => [name, element('input', {type: 'number', step: 'any', required: true})]);
  byId('decide-fields').replaceChildren(...inputs.map(([name, input]) =>
    element('label', {}, by.length ? `The column of ${name}` : `${name}${mdp.clock.units[name] ? `, in ${mdp.clock.units[name]}` : ''}`, input)));
  byId('states-file').parentNode.hidden = byId('save-last').hidden = !by.length;
  byId('states-note').textContent = `A row for each member, with ${[...by, ...mdp.clock.state].join(', ')}.${mdp.parameters ? ` It may have its own ${Object.keys(mdp.parameters).join(', ')}.` : ''}`;
  byId('ask').textContent = by.length ? 'Decide, and download the list' : 'Decide';

  /** The middle of the step after one that begins at a time, which is safe from a change of clocks. */
  const after = time => new Date(Date.parse(time) + 1500 * parseInt(status.every) * SECONDS[status.every.at(-1)]).toISOString();
  onSubmit(byId('decide'), async () => {
    const time = byId('decide-when').value === 'now' ? new Date().toISOString() : after(status.lastReading);
    const words = await busy(byId('ask'), 'Deciding…', () => by.length ? decideAll(time) : decideOne(time));
    changed();
    return words;
  });

  async function decideOne(time) {
    const answer = await post(`${path}/decisions`, {time, state: Object.fromEntries(inputs.map(([name, input]) => [name, input.valueAsNumber]))});
    return [`${inWords(answer.action, mdp.clock.units)}.`, ...answer.warnings];
  }

  async function decideAll(time) {
    if (!byId('states-file').files[0]) throw new Error('Choose the file with the members\' states.');
    const headers = inputs.map(([name, input]) => [name, input.value.trim()]).filter(([, header]) => header);
    const query = new URLSearchParams([['time', time], ['format', 'csv'], ...headers.map(pair => ['column', pair.join('=')])]);
    const answer = await send('POST', `${path}/decisions?${query}`, byId('states-file').files[0], 'text/csv');
    download(await answer.blob(), `${mdp.clock.action[0]}.csv`);
    keep(`states-${session.id}`, Object.fromEntries(headers));
    // The same file tomorrow would hold today's states.
    byId('states-file').value = '';
    return [`The list is in your downloads, as ${mdp.clock.action[0]}.csv.`, ...answer.headers.get('Tack-Warning')?.split(', ').map(decodeURIComponent) ?? []];
  }

  const save = (route, query = {}) => action(async () => download(await (await send('GET', `${path}/${route}?${new URLSearchParams({format: 'csv', ...query})}`)).blob(), `${route}.csv`));
  byId('save-readings').onclick = save('readings');
  byId('save-decisions').onclick = save('decisions');
  byId('save-last').onclick = event => save('decisions', {from: status.lastDecision})(event);

  byId('correct-time').type = withinDay ? 'datetime-local' : 'date';
  byId('correct-signal').replaceChildren(...[...mdp.signals, ...features].map(name => element('option', {value: name}, mdp.clock.units[name] ? `${name}, in ${mdp.clock.units[name]}` : name)));
  // The step that was clicked has its offset, which tells the two halves of a repeated hour apart.
  let clicked;
  onSubmit(byId('correct'), async () => {
    const typed = byId('correct-time').value;
    const reading = {time: clicked?.startsWith(typed) ? clicked : typed, ...member(), [byId('correct-signal').value]: byId('correct-value').valueAsNumber};
    const {added, corrected, warnings} = await post(`${path}/readings?replace=true`, {readings: [reading]});
    changed();
    return [corrected ? 'The reading was corrected.' : added ? 'There was no such reading, so it was added.' : 'That value was on record already.', ...warnings];
  });

  return {
    show(latest) {
      status = latest;
      byId('decide-after').disabled = !status.lastReading;
      byId('save-last').disabled = !status.lastDecision;
    },

    /** Fills the correction in with a step's reading. */
    point(signal, step) {
      if (!step) return;
      clicked = step.time;
      byId('correct-time').value = step.time.slice(0, withinDay ? 16 : 10);
      byId('correct-signal').value = signal;
      byId('correct-value').placeholder = number(step.signals[signal]);
    },
  };
}

/** A file is read with the options that the session's last file had. */
function tellForm(session, mdp, changed) {
  const {by = [], features = []} = session.settings;
  const problem = byId('upload-problem');
  const complain = message => {
    problem.hidden = !message;
    problem.replaceChildren(...message ? upload.offer(message) : []);
  };
  let queue = Promise.resolve();
  upload.use(recall(`history-${session.id}`) ?? {});
  upload.hide();
  complain();
  onUploadChange = () => {
    const own = [...by.map(key => ['by', key]), ...upload.query().has('zone') ? [] : [['zone', session.clock.zone]]];
    // A file may lack some signals, which a whole history may not. So only a problem with its columns counts here.
    queue = queue.then(clickIsOver).then(() => upload.read(mdp, own, features)).then(answer => complain(answer?.problem), failure => complain(failure.message));
  };
  onSubmit(byId('tell'), async () => {
    await queue;
    if (!upload.file()) throw new Error('Choose a file first.');
    const route = byId('upload-kind').value;
    const query = upload.query();
    if (route === 'forecasts') query.delete('forecast');
    let answer;
    try {
      answer = await busy(byId('add'), 'Adding…', () => post(`/sessions/${session.id}/${route}?${query}`, upload.file(), 'text/csv'));
    } catch (failure) {
      complain(failure.message);
      return ['Nothing was added.'];
    }
    if (route === 'readings') keep(`history-${session.id}`, {...upload.settings(), query: `${query}`});
    byId('upload-file').value = '';
    upload.hide();
    complain();
    changed();
    return [route === 'readings' ? `Added ${counted(answer.added, 'row')}, and corrected ${answer.corrected.toLocaleString('en')}.` : 'The forecasts were added.', ...answer.warnings];
  });
}
