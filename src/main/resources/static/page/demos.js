// The demos are ordinary clients: they register an MDP and post its losses from this tab.
import {post} from './api.js';
import {banner} from './dom.js';

const ROUNDS = 1000;
const ROUNDS_AT_ONCE = 2;
const PAUSE = 100;

/** The demos that this tab is feeding, by session id. Each has a flag, `paused`. */
export const running = new Map();

const cell = (x, y) => `${x}-${y}`;
const square = side => Array.from({length: side * side}, (_, i) => [Math.floor(i / side), i % side]);

export function startRoutes() {
  const side = 6;
  const moves = {east: [1, 0], north: [0, 1], west: [-1, 0], south: [0, -1]};
  const streets = square(side).slice(0, -1)
    .flatMap(([x, y]) => Object.entries(moves).map(([action, [dx, dy]]) => ({x, y, action, toX: x + dx, toY: y + dy})))
    .filter(({toX, toY}) => Math.min(toX, toY) >= 0 && Math.max(toX, toY) < side);
  const transitions = streets.map(({x, y, action, toX, toY}) => ({state: cell(x, y), action, next: cell(toX, toY)}));
  const usual = streets.map(() => 2 + Math.random());
  let jams;
  return feed('Route choice', {transitions, goals: [cell(side - 1, side - 1)]}, round => {
    if (round % 80 === 1) jams = [0, 1, 2].map(() => [side * Math.random() - 0.5, side * Math.random() - 0.5]);
    return streets.map(({toX, toY}, j) => {
      const jam = jams.reduce((sum, [x, y]) => sum + 14 * Math.exp(-((toX - x) ** 2 + (toY - y) ** 2)), 0);
      return (usual[j] + jam) * (0.6 + 0.8 * Math.random());
    });
  });
}

export function startGrid() {
  const side = 10;
  const states = square(side).slice(0, -1);
  const transitions = states.flatMap(([x, y]) => {
    const up = y + 1 < side ? cell(x, y + 1) : cell(x + 1, y);
    const right = x + 1 < side ? cell(x + 1, y) : up;
    return [['up', up, 0.9], ['up', right, 0.1], ['right', right, 0.9], ['right', up, 0.1]]
      .map(([action, next, probability]) => ({state: cell(x, y), action, next, probability}));
  });
  let loss;
  return feed("The paper's grid", {transitions, goals: [cell(side - 1, side - 1)]}, round => {
    if (round % 50 === 1) loss = states.flatMap(() => Math.random() < 0.5 ? [0, 1] : [1, 0]);
    return loss;
  });
}

async function feed(name, mdp, lossAt) {
  const {id} = await post('/sessions?policy=none', {name, mdp: {name, ...mdp}});
  const demo = {paused: false};
  running.set(id, demo);
  (async () => {
    for (let round = 1; round <= ROUNDS;) {
      await new Promise(done => setTimeout(done, PAUSE));
      if (demo.paused) continue;
      const losses = Array.from({length: ROUNDS_AT_ONCE}, (_, k) => lossAt(round + k));
      round = (await post(`/sessions/${id}/losses/batch?policy=none`, {round, losses})).round;
    }
  })().catch(failure => banner('error', `The demo stopped. ${failure.message}`)).finally(() => running.delete(id));
  return id;
}
