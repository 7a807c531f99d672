// The demos' made-up worlds. Each gives an MDP, and the costs of any rounds as a batch.

const cell = (x, y) => `${x}-${y}`;
const square = side => Array.from({length: side * side}, (_, i) => [Math.floor(i / side), i % side]);
const bump = (distance, width) => Math.exp(-((distance / width) ** 2));

/** A number in [0, 1) that depends on its whole-number arguments alone. */
function chance(...keys) {
  let hash = 0x9e3779b9;
  for (const key of [...keys, 0]) hash = Math.imul((hash ^ hash >>> 15) + key, 0x2c1b3c6d) ^ hash >>> 13;
  return (Math.imul(hash ^ hash >>> 16, 0x297a2d39) >>> 0) / 2 ** 32;
}

function routes(seed) {
  const side = 6;
  const moves = {east: [1, 0], north: [0, 1], west: [-1, 0], south: [0, -1]};
  const streets = square(side).slice(0, -1)
    .flatMap(([x, y]) => Object.entries(moves).map(([action, [dx, dy]]) => ({x, y, action, toX: x + dx, toY: y + dy})))
    .filter(({toX, toY}) => Math.min(toX, toY) >= 0 && Math.max(toX, toY) < side);
  const jams = round => [0, 1, 2].map(jam => [0, 1].map(axis => (side - 1) * chance(seed, 1, Math.floor((round - 1) / 80), jam, axis)));
  const minutes = round => streets.map(({toX, toY}, j) => {
    const jam = jams(round).reduce((sum, [x, y]) => sum + 14 * bump(Math.hypot(toX - x, toY - y), 1), 0);
    return (2 + chance(seed, 2, j) + jam) * (0.6 + 0.8 * chance(seed, 3, round, j));
  });
  const transitions = streets.map(({x, y, action, toX, toY}) => ({state: cell(x, y), action, next: cell(toX, toY)}));
  return {name: 'Route choice', pause: 100, jams, mdp: {transitions, goals: [cell(side - 1, side - 1)]}, batch: rounds => ({losses: rounds.map(minutes)})};
}

function grid(seed) {
  const side = 10;
  const states = square(side).slice(0, -1);
  const transitions = states.flatMap(([x, y]) => {
    const up = y + 1 < side ? cell(x, y + 1) : cell(x + 1, y);
    const right = x + 1 < side ? cell(x + 1, y) : up;
    return [['up', up, 0.9], ['up', right, 0.1], ['right', right, 0.9], ['right', up, 0.1]]
      .map(([action, next, probability]) => ({state: cell(x, y), action, next, probability}));
  });
  const loss = round => states.flatMap((_, x) => chance(seed, Math.floor((round - 1) / 50), x) < 0.5 ? [0, 1] : [1, 0]);
  return {name: "The paper's grid", pause: 100, mdp: {transitions, goals: [cell(side - 1, side - 1)]}, batch: rounds => ({losses: rounds.map(loss)})};
}

function battery(seed) {
  const hours = [...Array(24).keys()];
  const moves = [['hold', 0, 0], ['buy', 1, 1], ['sell', -1, -0.9]];
  const transitions = [0, 1, 2, 3, 4].flatMap(charge => moves.filter(([, change]) => charge + change >= 0 && charge + change <= 4)
    .map(([action, change, price]) => ({state: `${charge} MWh`, action, next: `${charge + change} MWh`, per: {price}})));
  const wind = day => hours.map(hour => 10 + 10 * Math.sin(2 * Math.PI * (hour / 36 + chance(seed, 1, day))));
  const prices = day => wind(day).map((speed, hour) => {
    const peaks = (day % 7 < 5 ? 1 : 0.3) * (35 * bump(hour - 8, 2) + 55 * bump(hour - 19, 2.5));
    return 85 + peaks - 30 * bump(hour - 13, 3) - 2 * speed + 12 * chance(seed, 2, day, hour);
  });
  const batch = days => ({
    signals: days.map(day => ({price: prices(day)})),
    features: days.map(day => ({wind: wind(day)})),
    times: days.map(day => new Date(Date.UTC(2024, 0, day)).toISOString().slice(0, 10)),
  });
  return {name: 'A battery', pause: 250, features: ['wind'], mdp: {horizon: 24, transitions}, batch};
}

export const WORLDS = {routes, grid, battery};
