// Runs a backtest, and turns it into a live session.
import {feed, post, send} from './api.js';
import {showCallsNext} from './calls.js';
import {busy, byId} from './dom.js';
import {keep} from './notes.js';
import {showResult} from './result.js';
import {showWhy} from './why.js';

const LONGEST_BASELINE = 6000;
const OUTDATED = 'The form has changed since the backtest began. Run it again.';
let running;

/** Stops the run and hides the result, as they no longer belong to the form. */
export function outdate() {
  if (!byId('result').hidden || !byId('progress').hidden) byId('outdated').textContent = OUTDATED;
  byId('result').hidden = true;
  running?.abort(OUTDATED);
}

/** Returns the signal that any later change of the form aborts. */
export function startRun() {
  byId('result').hidden = true;
  byId('outdated').textContent = '';
  running = new AbortController();
  byId('cancel').onclick = () => running.abort('The backtest was cancelled.');
  return running.signal;
}

/** Shows the result, and returns it. */
export async function runBacktest(signal, mdp, history, baseline, partial) {
  if (baseline === null || encodeURIComponent(baseline).length > LONGEST_BASELINE) throw new Error('This policy is too long for the page, or is a workbook. Use the command backtest, with --baseline.');
  const stories = [];
  const path = `/mdps/${mdp.id}/backtest/feed?${history.query([['baseline', baseline], ['feedback', partial ? 'partial' : '']])}`;
  const result = await busy(byId('run'), 'Running…', () => follow(feed(path, history.file(), signal), signal, stories));
  showResult(result, history.offer);
  showWhy(stories, mdp);
  return result;
}

/** Shows a backtest's progress and collects its stories, until its result comes or it is stopped. */
async function follow(lines, signal, stories) {
  byId('progress').removeAttribute('value');
  byId('progress').hidden = byId('cancel').hidden = false;
  try {
    for await (const {done, story, result, detail} of lines) {
      signal.throwIfAborted();
      if (result) return result;
      if (detail) throw new Error(detail);
      if (story) stories.push(story);
      else byId('progress').value = done;
    }
    throw new Error('The backtest broke off. Is the service running?');
  } catch (failure) {
    throw signal.aborted ? new Error(signal.reason) : failure;
  } finally {
    byId('progress').hidden = byId('cancel').hidden = true;
  }
}

/** Starts a session with the backtest's settings, tells it the history, and opens it. */
export async function goLive(mdp, history, baseline, {features, estimated, reading}) {
  const query = history.query();
  const by = query.getAll('by').flatMap(keys => keys.split(',')).map(key => key.trim());
  const settings = mdp.clock ? {zone: reading.zone, by: by.length ? by : undefined, baseline: baseline || undefined} : {feedback: estimated ? 'partial' : 'full'};
  const {id} = await post('/sessions?policy=none', {name: history.file().name, mdpId: mdp.id, features, ...settings});
  for (const name of ['by', 'from', 'published']) query.delete(name);
  await post(`/sessions/${id}/${mdp.clock ? 'readings?' : 'losses/batch?policy=none&'}${query}`, history.file(), 'text/csv').catch(async failure => {
    await send('DELETE', `/sessions/${id}`);
    throw failure;
  });
  keep(`history-${id}`, {...history.settings(), query: `${query}`, reading});
  showCallsNext();
  location.hash = id;
}
