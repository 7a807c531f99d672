// The options of a history: a control for each, and a button for each that a message advises.
import {element} from './dom.js';

/** By name: the label; an example, or the choices; and where it applies, unless that is everywhere. */
const OPTIONS = {
  by: ['One member for each', 'store; product', 'backtest'],
  from: ['Score from', '2024-03-01', 'backtest'],
  published: ['Comes out at', 'price=13:00', 'backtest'],
  forecast: ['Column of forecasts', 'sun=Forecast', 'clock'],
  sum: ['Add up the rows of', 'demand'],
  count: ['Count the rows as', 'demand'],
  counter: ['Running totals', 'load'],
  missing: ['A gap stands for', 'sun=0'],
  unit: ['Units', 'load=Wh; sun=W'],
  atLeast: ['Sold out where', 'empty=yes', 'clock'],
  where: ['Only rows with', 'area=north; unit=EUR'],
  sheet: ['Sheet', 'the first'],
  zone: ['Zone', 'Europe/Berlin'],
  roundStart: ['A round starts at', '18:00', 'rounds'],
  stepMinutes: ['Minutes a step', '60', 'rounds'],
  fill: ['Between rows', {'': 'rows are even', hold: 'hold the last value'}],
  timesAre: ['Times are', {'': 'as they show', starts: 'starts', ends: 'ends'}],
  dateOrder: ['Dates', {'': 'as they show', 'day-first': 'day first', 'month-first': 'month first'}],
  known: ['Known a round ahead', 'price', 'rounds'],
  defaultLoss: ['What is left out costs', '0', 'rounds'],
  rewards: ['The cells are', {'': 'losses', true: 'rewards'}, 'rounds'],
};
const LISTS = ['by', 'published', 'forecast', 'sum', 'count', 'counter', 'missing', 'unit', 'where', 'known'];

/** A value ends at a space, but one that names a header, a cell or a sheet ends with its clause. */
const ADVICE = new RegExp(`\\b(where|column|sheet|atLeast)=(.+?)(?=[.,:](?: |$)| (?:gives|cannot|or|if) |$)|\\b(${Object.keys(OPTIONS).join('|')})=(\\S+?)(?=[.,;:]?(?: |$))`, 'g');
const BLANK = /\b(NAME|HEADER|VALUE|UNIT|MINUTES|ZONE|HH:MM)\b.*/;

/** Fills a box with the controls. `takeColumn` gets advice of the form NAME=HEADER, or nothing if the user must choose. */
export function optionControls(box, changed, takeColumn) {
  const controls = Object.fromEntries(Object.entries(OPTIONS).map(([name, [label, hint]]) => {
    const control = typeof hint === 'string' ? element('input', {placeholder: hint, autocomplete: 'off'})
      : element('select', {}, ...Object.entries(hint).map(([value, text]) => element('option', {value}, text)));
    control.dataset.option = name;
    control.onchange = changed;
    box.append(element('label', {}, element('span', {}, label, ' ', element('code', {}, name)), control));
    return [name, control];
  }));
  const valuesOf = name => (LISTS.includes(name) ? controls[name].value.split(';') : [controls[name].value]).map(one => one.trim()).filter(Boolean);
  const applies = name => controls[name] && !controls[name].parentNode.hidden;

  function take(name, value) {
    const known = value.replace(BLANK, '');
    if (name === 'column') return takeColumn(known === value ? value : undefined);
    box.closest('details').open = true;
    controls[name].value = [...LISTS.includes(name) ? valuesOf(name) : [], known].join('; ');
    controls[name].focus();
    if (known === value) controls[name].dispatchEvent(new Event('change', {bubbles: true}));
  }

  return {
    pairs: () => Object.keys(controls).filter(applies).flatMap(name => valuesOf(name).map(value => [name, value])),
    values: () => Object.fromEntries(Object.entries(controls).map(([name, {value}]) => [name, value])),
    set(values) {
      for (const [name, control] of Object.entries(controls)) control.value = values[name] ?? '';
    },

    /** Takes any of 'rounds', 'clock' and 'backtest', which is a backtest on a clock. */
    showFor(...uses) {
      for (const [name, [, , use]] of Object.entries(OPTIONS)) controls[name].parentNode.hidden = !!use && !uses.includes(use);
    },

    /** A message, followed by a button for each option that it names and that is not yet set. */
    offer(message) {
      const named = new Map([...message.matchAll(ADVICE)].map(([whole, ...parts]) => [whole, parts.filter(Boolean)]));
      return [message, ...[...named].filter(([, [name, value]]) => name === 'column' || (applies(name) && !valuesOf(name).includes(value))).map(([whole, [name, value]]) =>
        element('button', {type: 'button', className: 'plain advice', onclick: () => take(name, value)}, BLANK.test(value) ? `Set ${name}…` : `Use ${whole}`))];
    },
  };
}
