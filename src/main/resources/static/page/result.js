// A backtest's result.
import {chart, clock, COLOURS} from './charts.js';
import {byId, download, element, number, numberCell, pager, percent} from './dom.js';

const PARTS_SHOWN = 12;
const RIVALS = {baseline: 'your policy', 'best-fixed': 'the best fixed policy', 'mean-plan': 'a plan on the mean forecast'};
let savings;

/** `offer` turns a warning into its text and the buttons for its advice. */
export function showResult({rounds, against, results, points, times, warnings, caveats, months, members, reading}, offer) {
  const [auto] = results;
  const rival = RIVALS[against] ?? 'a plan on the recent mean';
  const share = auto.share == null ? '' : `: ${percent(auto.share)} of the possible saving`;
  const days = Math.round(rounds * reading.stepSeconds / 86400);
  const span = !months ? `${number(rounds)} rounds` : days > 1 ? `${number(days)} days` : `${number(rounds)} steps`;
  byId('verdict').textContent = `In ${span}, Tack would have ${auto.saving < 0
    ? `lost ${number(-auto.saving)} more than ${rival}` : `saved ${number(auto.saving)} against ${rival}${share}`}.`;
  byId('results').replaceChildren(...results.map(row => element('tr', {},
    element('td', {}, row.name, element('span', {className: 'quiet'}, row.description)),
    numberCell(row.loss), numberCell(row.saving), element('td', {className: 'number'}, row.share == null ? '–' : percent(row.share)))));
  byId('result-warnings').replaceChildren(...warnings.map(warning => element('li', {className: caveats.includes(warning) ? 'weighty' : ''}, ...offer(warning))));
  byId('result').hidden = false;
  const dates = clock(times);
  savings ??= chart(byId('savings'), {height: 280});
  savings.show(results.filter(row => row.name !== against).map((row, i) => (
    {label: row.name, colour: COLOURS[i], x: dates ?? points, values: row.savings, dash: row.name.startsWith('best') ? [6, 4] : undefined})), !!dates);
  byId('result-parts').replaceChildren(...[['By month', months, 'months'], ['By member, the worst first', members, 'members']]
    .filter(([, parts]) => parts).map(([title, parts, name]) => partsTable(title, parts, name, against)));
  byId('verdict').focus();
}

/** A spreadsheet must not take a key for a formula. */
const cell = value => typeof value === 'number' ? value : `"${value.replace(/^[=+\-@'\s]/, "'$&").replaceAll('"', '""')}"`;

function partsTable(title, parts, name, against) {
  const keys = Object.keys(parts[0].key);
  const [body, pages] = [element('tbody', {id: `result-${name}`}), element('div', {className: 'pager'})];
  const show = page => {
    body.replaceChildren(...parts.slice(page * PARTS_SHOWN, (page + 1) * PARTS_SHOWN).map(({key, losses, saving}) =>
      element('tr', {}, ...keys.map(one => element('td', {}, key[one])), ...[losses.auto, losses[against], saving].map(numberCell))));
    pager(pages, {page, size: PARTS_SHOWN, total: parts.length}, show);
  };
  show(0);
  const rows = () => [[...keys, ...Object.keys(parts[0].losses), 'saving'], ...parts.map(({key, losses, saving}) => [...keys.map(one => key[one]), ...Object.values(losses), saving])];
  const save = () => download(new Blob(rows().map(row => `${row.map(cell)}\r\n`), {type: 'text/csv'}), `${name}.csv`);
  return element('div', {className: 'part'},
    element('div', {className: 'row title'}, element('h2', {}, title), element('button', {className: 'plain', id: `save-${name}`, onclick: save}, 'Download CSV')),
    element('div', {className: 'scroll'}, element('table', {}, element('thead', {}, element('tr', {},
      ...keys.map(key => element('th', {}, key)), ...['auto', against, 'Saving'].map(text => element('th', {className: 'number'}, text)))), body)), pages);
}
