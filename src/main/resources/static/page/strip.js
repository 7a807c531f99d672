// A sequence of names, such as a day's actions, as coloured runs.
import {COLOURS} from './charts.js';
import {element} from './dom.js';

const TINTS = [COLOURS[2], COLOURS.at(-1), COLOURS[1], ...COLOURS.slice(3, -1), COLOURS[0]];

/** The values in a name such as stock=4,due=2; null for any other name. */
export function variables(name) {
  const parts = name.split(',').map(part => part.split('='));
  return parts.every(part => part.length === 2 && part[1] !== '' && isFinite(part[1])) ? Object.fromEntries(parts.map(([key, value]) => [key, Number(value)])) : null;
}

/** Gives each name a colour: shades of one if they are numbers of one variable, and else one of its own. */
export function tints(names) {
  const values = names.map(name => Object.values(variables(name) ?? {}));
  if (values.some(own => own.length !== 1)) return name => `${TINTS[names.indexOf(name) % TINTS.length]}66`;
  const [low, high] = [Math.min(...values.flat()), Math.max(...values.flat())];
  return name => `rgb(0 114 178 / ${0.06 + 0.64 * (values[names.indexOf(name)][0] - low) / (high - low || 1)})`;
}

/** A name as people say it, such as "reserve 2.5". */
export const spoken = name => variables(name) ? inWords(variables(name)) : name;

/** Values by name, such as "keep 2.5 kWh". */
export const inWords = (values, units = {}) => Object.entries(values).map(([name, value]) => `${name} ${exact(value)} ${units[name] ?? ''}`.trim()).join(', ');

/** An order of 1,234 must not be rounded, and a third need not show all its digits. */
export const exact = value => value.toLocaleString('en', Math.abs(value) >= 1 ? {maximumFractionDigits: 3} : {maximumSignificantDigits: 3});

/** Fills a box with the runs of equal names. Each says its steps, or its times if `timeOf` names the start of a step. */
export function strip(box, names, tint, timeOf) {
  const firsts = [...names.keys()].filter(k => names[k] !== names[k - 1]);
  box.ariaLabel = names.join(', ');
  box.replaceChildren(...firsts.map((first, i) => {
    const count = (firsts[i + 1] ?? names.length) - first;
    const span = timeOf ? `${timeOf(first)}–${timeOf(first + count)}` : count > 1 ? `${first}–${first + count - 1}` : `${first}`;
    const run = element('span', {}, element('small', {}, span), spoken(names[first]));
    run.style.background = tint(names[first]);
    return run;
  }));
  return box;
}
