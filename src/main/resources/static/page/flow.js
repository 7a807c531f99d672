// Draws where a policy goes: arrows for a small MDP, a heat map for a large grid.
import {get} from './api.js';
import {colour} from './dom.js';

const MOST_TRANSITIONS = 2000;
const MOST_FREE_STATES = 120;
const MOST_CELLS = 10000;
const CELL = /^\D{0,3}(\d{1,4})[-,_:; ]+\D?(\d{1,4})\D?$/;

/** Works out once how to draw an MDP. `states` says how many to fetch for it; 0 if it cannot be drawn. */
export async function flowPicture(canvas, mdp) {
  if (mdp.model === 'scenarios' || mdp.model === 'learnt') return {states: 0}; // Neither has fixed arrows.
  const {items, total} = await get(`/mdps/${mdp.id}/transitions?size=${MOST_TRANSITIONS}`);
  const names = [...new Set(items.flatMap(one => [one.state, one.next ?? one.state]))];
  const grid = names.length > 3 && names.filter(name => !CELL.test(name)).length <= 1;
  if (total <= MOST_TRANSITIONS && (grid || names.length <= MOST_FREE_STATES)) {
    const places = grid ? gridPlaces(names) : freePlaces(names, items);
    return {states: names.length, note: 'Thicker arrows are taken more often.', draw: (states, jams = []) => arrows(canvas, places, items, states, grid, jams)};
  }
  if (grid) return {states: MOST_CELLS, note: 'Stronger cells are visited more often.', draw: states => heat(canvas, states)};
  return {states: 0, note: 'This MDP is too large to draw. States named like 3-7 are drawn as a grid.'};
}

const coordinates = name => CELL.exec(name)?.slice(1).map(Number);

function gridPlaces(names) {
  const cells = names.map(coordinates).filter(Boolean);
  const far = [0, 1].map(axis => Math.max(...cells.map(cell => cell[axis])));
  const taken = cells.some(([x, y]) => x === far[0] && y === far[1]);
  return new Map(names.map(name => [name, coordinates(name) ?? (taken ? [far[0] + 1, far[1] / 2] : far)]));
}

/** In columns by distance from the first state, or on a circle if that would take too many. */
function freePlaces(names, transitions) {
  const depth = new Map([[names[0], 0]]);
  for (const [name, steps] of depth) {
    for (const {state, next} of transitions) if (state === name && next != null && !depth.has(next)) depth.set(next, steps + 1);
  }
  const columns = [];
  for (const name of names) (columns[depth.get(name) ?? 0] ??= []).push(name);
  if (columns.length > 10) {
    const sorted = names.toSorted((a, b) => a.localeCompare(b, 'en', {numeric: true}));
    return new Map(sorted.map((name, i) => [name, [Math.sin(2 * Math.PI * i / names.length), Math.cos(2 * Math.PI * i / names.length)]]));
  }
  return new Map(columns.flatMap((column, x) => column.map((name, i) => [name, [x, (i + 0.5) / column.length]])));
}

/** Clears the canvas, and returns its pen and the way from coordinates to pixels. */
function frame(canvas, points, margin, square) {
  const {clientWidth: width, clientHeight: height} = canvas;
  Object.assign(canvas, {width: width * devicePixelRatio, height: height * devicePixelRatio});
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  const [low, high] = [Math.min, Math.max].map(extreme => [0, 1].map(axis => extreme(...points.map(point => point[axis]))));
  let scale = [width, height].map((length, axis) => (length - 2 * margin) / (high[axis] - low[axis] || 1));
  if (square && high[0] - low[0] < 2 * (high[1] - low[1])) scale = scale.map(() => Math.min(...scale));
  const at = ([x, y]) => [width / 2 + (x - (low[0] + high[0]) / 2) * scale[0], height / 2 - (y - (low[1] + high[1]) / 2) * scale[1]];
  return {pen, at, scale};
}

function arrows(canvas, places, transitions, states, grid, jams) {
  const labelled = places.size <= 16;
  const {pen, at, scale} = frame(canvas, [...places.values()], labelled ? 56 : 14, grid);
  for (const [x, y] of jams.map(at)) {
    pen.fillStyle = pen.createRadialGradient(x, y, 0, x, y, 1.4 * Math.abs(scale[0]));
    pen.fillStyle.addColorStop(0, '#e0301e99');
    pen.fillStyle.addColorStop(1, '#e0301e00');
    pen.fillRect(0, 0, canvas.width, canvas.height);
  }
  const byName = new Map(states.map(state => [state.state, state]));
  const flows = new Map();
  for (const {state, action, next, probability} of transitions) {
    if (!byName.has(state) || next == null || next === state) continue;
    const key = JSON.stringify([state, next]);
    flows.set(key, (flows.get(key) ?? 0) + byName.get(state).visits * byName.get(state).actions[action] * probability);
  }
  const most = Math.max(...flows.values()) || 1;
  for (const [key, flow] of [...flows].sort((a, b) => a[1] - b[1])) {
    arrow(pen, ...JSON.parse(key).map(name => at(places.get(name))), flow / most, places.size > 150 ? 3 : 6);
  }
  Object.assign(pen, {font: '12px system-ui, sans-serif', textAlign: 'center'});
  for (const [name, place] of places) {
    const [x, y] = at(place);
    pen.fillStyle = byName.has(name) ? '#77828c' : '#d55e00';
    pen.beginPath();
    pen.arc(x, y, byName.has(name) ? (labelled ? 5 : 2.5) : 7, 0, 2 * Math.PI);
    pen.fill();
    pen.fillStyle = colour('ink');
    if (labelled) pen.fillText(name.length > 14 ? `${name.slice(0, 13)}…` : name, x, y + 22);
  }
}

function arrow(pen, [x, y], [toX, toY], share, widest) {
  const length = Math.hypot(toX - x, toY - y);
  const width = 1 + (widest - 1) * share;
  const head = Math.min(length / 2, 4 + 1.4 * width);
  pen.save();
  pen.translate(x, y);
  pen.rotate(Math.atan2(toY - y, toX - x));
  pen.strokeStyle = pen.fillStyle = colour(share < 0.02 ? 'line' : 'flow');
  pen.globalAlpha = share < 0.02 ? 1 : 0.25 + 0.75 * share;
  pen.lineWidth = width;
  pen.stroke(new Path2D(`M0 0H${share < 0.02 ? length : length - head - 3}`));
  if (share >= 0.02) pen.fill(new Path2D(`M${length - 3} 0l${-head} ${head * 0.6}v${-head * 1.2}z`));
  pen.restore();
}

function heat(canvas, states) {
  const cells = states.map(({state, visits}) => [coordinates(state), visits]).filter(([place]) => place);
  if (!cells.length) return;
  const {pen, at, scale} = frame(canvas, cells.map(([place]) => place), 8, true);
  pen.fillStyle = colour('flow');
  for (const [place, visits] of cells) {
    const [x, y] = at(place);
    pen.globalAlpha = 0.08 + 0.92 * Math.sqrt(visits / (cells[0][1] || 1));
    pen.fillRect(x - scale[0] / 2, y - scale[1] / 2, scale[0], scale[1]);
  }
}
