// The demos are ordinary clients. A round's costs follow from a seed, so one goes on after a reload.
import {get, post} from './api.js';
import {banner} from './dom.js';
import {WORLDS} from './worlds.js';

const ROUNDS = 1000;
const ROUNDS_AT_ONCE = 2;
const STORE = 'tack-demos';

/** By session id: {kind, seed, paused}. */
const stored = () => JSON.parse(localStorage.getItem(STORE) ?? '{}');
const feeding = new Set();

function store(id, demo) {
  localStorage.setItem(STORE, JSON.stringify({...stored(), [id]: demo}));
}

/** The demo that a session is, with its world; else nothing. */
export function demoOf(id) {
  const demo = stored()[id];
  return demo && {...demo, running: feeding.has(id), world: WORLDS[demo.kind](demo.seed)};
}

export const togglePause = id => store(id, {...stored()[id], paused: !stored()[id].paused});
export const forgetDemo = id => store(id, undefined);
export const resumeDemos = () => Object.keys(stored()).forEach(feed);

export async function startDemo(kind) {
  const seed = Math.floor(1e6 * Math.random());
  const {name, mdp, features} = WORLDS[kind](seed);
  const {id} = await post('/sessions?policy=none', {name, mdp: {name, ...mdp}, features});
  store(id, {kind, seed, paused: false});
  feed(id);
  return id;
}

async function feed(id) {
  if (feeding.has(id)) return;
  feeding.add(id);
  try {
    const {world} = demoOf(id);
    let {round} = await get(`/sessions/${id}?policy=none`);
    while (round <= ROUNDS) {
      await new Promise(done => setTimeout(done, world.pause));
      if (!stored()[id]) return;
      if (stored()[id].paused) continue;
      const rounds = Array.from({length: ROUNDS_AT_ONCE}, (_, k) => round + k);
      ({round} = await post(`/sessions/${id}/losses/batch?policy=none`, {round, ...world.batch(rounds)}));
    }
  } catch (failure) {
    if (failure.status === 404) forgetDemo(id);
    else if (failure.status !== 401) banner('error', `The demo stopped, and goes on when you reload. ${failure.message}`);
  } finally {
    feeding.delete(id);
  }
}
