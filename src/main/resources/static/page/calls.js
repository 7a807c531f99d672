// The calls with which a program goes on with a session, in curl and in Python.
import {get, hasKey} from './api.js';
import {byId} from './dom.js';

const MOST_PAIRS = 12;
let wanted = false;

/** Has the next session that is shown open its calls. */
export const showCallsNext = () => wanted = true;

/** Users' names stay text in a shell. JSON's strings, lists and objects are Python's too. */
const quoted = text => `'${text.replaceAll("'", "'\\''")}'`;
const literal = value => JSON.stringify(value).replace(/("(?:\\.|[^"\\])*")|[:,]/g, (mark, text) => text ?? `${mark} `);

/** A round's report, in the form that suits the session. */
function report(session, mdp, {state, action}, next) {
  const step = mdp.horizon ? {step: 0} : {};
  if (mdp.signals) return {signals: Object.fromEntries(mdp.signals.map(name => [name, mdp.horizon > 1 && mdp.horizon <= 96 ? Array(mdp.horizon).fill(1) : 1]))};
  if (session.estimated) return {observed: [{...step, state, action, ...session.learnt ? {next} : {}, loss: 1}]};
  return mdp.pairCount <= MOST_PAIRS ? {loss: Array(mdp.pairCount).fill(1)} : {loss: {[state]: {[action]: 1}}, defaultLoss: 0};
}

/** Returns what fills the calls in for a session's open round. They are open where a loop has yet to begin. */
export async function nextCalls(first, mdp, isDemo) {
  byId('calls').open = wanted || (first.round === 1 && !isDemo);
  wanted = false;
  const {steps} = await get(`/sessions/${first.id}/episode?limit=2`).catch(() => ({steps: []}));
  byId('calls').hidden = !steps.length;
  const base = new URL('.', location).href.replace(/\/$/, '');
  const key = hasKey() ? ' -H "Authorization: Bearer $TACK_API_KEY"' : '';
  const write = (id, lines) => byId(id).textContent === lines.join('\n') || (byId(id).textContent = lines.join('\n'));
  return session => {
    if (!steps.length) return;
    const {state} = steps[0];
    const body = report(session, mdp, steps[0], (steps[1] ?? steps[0]).state);
    const address = `${base}/api/v1/sessions/${session.id}`;
    write('calls-curl', [
      '# In each step, ask what to do.',
      `curl -G ${quoted(`${address}/action`)}${key} \\\n  --data-urlencode ${quoted(`state=${state}`)}${mdp.horizon ? ' -d step=0' : ''}`,
      '', '# After the round, say what it showed.',
      `curl ${quoted(`${address}/losses?policy=none`)}${key} \\\n  -H 'Content-Type: application/json' \\\n  -d ${quoted(literal({round: session.round, ...body}))}`]);
    write('calls-python', [
      'import tack', '', `session = tack.Client(${literal(base)}).session(${literal(session.id)})`,
      `print(session.action(${literal(state)}${mdp.horizon ? ', step=0' : ''}))`,
      `session.report(${Object.entries(body).map(([name, value]) => `${name.replace('Loss', '_loss')}=${literal(value)}`).join(', ')})`]);
  };
}
