// The calls with which a program goes on with a session, in curl and in Python. Every value is the user's to fill in.
import {hasKey} from './api.js';
import {byId, element} from './dom.js';
import {recall} from './notes.js';

const MOST_PAIRS = 12;
let wanted = false;

/** Has the next session that is shown open its calls. */
export const showCallsNext = () => wanted = true;

export function openCalls(open) {
  byId('calls').open = wanted || open;
  wanted = false;
}

/** Users' names stay text in a shell. JSON's strings are Python's too. */
const quoted = text => `'${text.replaceAll("'", "'\\''")}'`;
const literal = JSON.stringify;
const shape = (names, value) => `{${names.map(name => `${literal(name)}: ${value}`).join(', ')}}`;

/** Stands within single quotes. While the variable is not set, the shell refuses the command. */
const variable = name => `'"\${MY_${name}:?}"'`;

/** Writes the calls. `blanks` has each variable's name, its meaning and its form. */
function write(session, blanks, commands, functions) {
  const base = new URL('.', location).href.replace(/\/$/, '');
  const key = hasKey() ? ' -H "Authorization: Bearer $TACK_API_KEY"' : '';
  const curl = commands.map(([comment, route, ...more]) => `# ${comment}\ncurl ${quoted(`${base}/api/v1/sessions/${session.id}/${route}`)}${key} \\\n  ${more.join(' \\\n  ')}`).join('\n\n');
  const python = [`import tack\n\nsession = tack.Client(${literal(base)}).session(${literal(session.id)})`, ...functions].join('\n\n');
  const all = JSON.stringify([blanks, curl, python]);
  if (byId('calls').dataset.shown === all) return;
  byId('calls').dataset.shown = all;
  byId('calls-curl').textContent = curl;
  byId('calls-python').textContent = python;
  byId('calls-blanks').replaceChildren(...blanks.map(([name, meaning, form]) =>
    element('tr', {}, element('td', {}, element('code', {}, `MY_${name}`)), element('td', {}, `${meaning}: `, element('code', {}, form)))));
}

const json = fields => ["-H 'Content-Type: application/json'", `-d '{${fields.join(', ')}}'`];

/** The field of a round's report that suits the session, and its form. */
function report(session, mdp, {state, action}) {
  if (mdp.signals) return ['signals', shape(mdp.signals, mdp.horizon > 1 ? `[${mdp.horizon} numbers]` : '…')];
  const step = `${mdp.horizon ? '"step": 0, ' : ''}"state": ${literal(state)}, "action": ${literal(action)}${session.learnt ? ', "next": …' : ''}`;
  if (session.estimated) return ['observed', `[{${step}, "loss": …}]`];
  return ['loss', mdp.pairCount <= MOST_PAIRS ? `[${mdp.pairCount} numbers]` : `{${literal(state)}: {${literal(action)}: …}, …}`];
}

/** For a session with rounds. Before each round it must be told all that its history told it: the start, known signals and features. */
export function roundCalls(session, mdp, first, hasStart) {
  const certain = new URLSearchParams(recall(`history-${session.id}`)?.query).getAll('known').flatMap(names => names.split(','));
  const known = [...new Set([...mdp.known ?? [], ...certain])];
  const features = session.settings.features ?? [];
  const [field, form] = report(session, mdp, first);
  const before = [
    ...hasStart ? [['start', 'START', 'Where the round truly starts, such as', first.state]] : [],
    ...known.length ? [['signals', 'KNOWN', 'What is published for the round', shape(known, mdp.horizon > 1 ? `[${mdp.horizon} numbers]` : '…')]] : [],
    ...features.length ? [['features', 'FEATURES', 'Its features', shape(features, '…')]] : []];
  const round = `"round": ${session.round}`;
  const names = before.map(([name]) => name);
  write(session,
    [...before.map(([, ...blank]) => blank), ['STATE', 'The state in this step, such as', first.state],
      ...mdp.horizon > 1 ? [['STEP', 'The step', `0 to ${mdp.horizon - 1}`]] : [], ['REPORT', 'What the round showed', form]],
    [...before.length ? [['Before the round, say what is known of it.', 'hint?policy=none', '-X PUT', ...json([round,
      ...before.map(([name, blank]) => `"${name}": ${name === 'start' ? `"${variable(blank)}"` : variable(blank)}`), ...certain.length ? ['"certain": true'] : []])]] : [],
    ['In each step, ask what to do.', 'action', `-G --data-urlencode "state=\${MY_STATE:?}"${mdp.horizon > 1 ? ' -d "step=${MY_STEP:?}"' : mdp.horizon ? ' -d step=0' : ''}`],
    ['After the round, say what it showed.', 'losses?policy=none', ...json([round, `"${field}": ${variable('REPORT')}`])]],
    [...before.length ? [`def before_round(${names.join(', ')}):\n    session.hint(${names.map(name => `${name}=${name}`).join(', ')}${certain.length ? ', certain=True' : ''})`] : [],
      `def in_step(state, step=${mdp.horizon ? 0 : 'None'}):\n    return session.action(state, step=step)`,
      `def after_round(report):\n    session.report(${field}=report)`]);
}

export function clockCalls(session, mdp) {
  const {by, features = []} = session.settings;
  const row = names => `[${shape(['time', ...names], '…')}]`;
  const {query, options} = recall(`history-${session.id}`) ?? {};
  const forecast = (options?.forecast ?? '').split(';').map(one => one.split('=')[0].trim()).filter(Boolean);
  const ahead = [...mdp.clock.known, ...forecast, ...features];
  const forecasts = ahead.length ? [['FORECASTS', 'What is known or expected of coming steps, or [] while nothing is new', row(ahead)]] : [];
  const file = name => `-H 'Content-Type: text/csv' --data-binary "@\${MY_${name}:?}"`;
  if (by) {
    return write(session,
      [['HISTORY', 'The file of new readings, laid out as before', 'till.csv'], ...forecasts, ['MEMBERS', 'The file of states, with the columns', [...by, ...mdp.clock.state].join(',')]],
      [['Tell what has happened.', `readings${query ? `?${query}` : ''}`, file('HISTORY')],
        ...ahead.length ? [['Tell what is coming.', 'forecasts', ...json([`"forecasts": ${variable('FORECASTS')}`])]] : [],
        ['Ask what to do now.', 'decisions?format=csv', file('MEMBERS')]],
      [`def each_step(readings, members, forecasts=None):  # DataFrames\n    return session.decide(members, readings=readings, forecasts=forecasts)`]);
  }
  write(session,
    [['STATE', 'The state now', shape(mdp.clock.state, '…')], ['READINGS', 'What was measured since the last call', row(mdp.signals.filter(name => !mdp.clock.known.includes(name)))], ...forecasts],
    [['One call a step.', 'decisions', ...json([`"state": ${variable('STATE')}`, `"readings": ${variable('READINGS')}`, ...forecasts.map(() => `"forecasts": ${variable('FORECASTS')}`)])]],
    ['def each_step(state, readings, forecasts=None):\n    return session.decide(state, readings=readings, forecasts=forecasts)']);
}
