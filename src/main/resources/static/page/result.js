// A backtest's result.
import {chart, clock, COLOURS} from './charts.js';
import {byId, element, number, percent} from './dom.js';

let savings;

export function showResult({rounds, against, results, points, times, warnings, caveats}) {
  const [auto] = results;
  const rival = {baseline: 'your policy', 'best-fixed': 'the best fixed policy'}[against] ?? 'a plan on the recent mean';
  const share = auto.share == null ? '' : `: ${percent(auto.share)} of the possible saving`;
  byId('verdict').textContent = `In ${number(rounds)} rounds, Tack would have ${auto.saving < 0
    ? `lost ${number(-auto.saving)} more than ${rival}` : `saved ${number(auto.saving)} against ${rival}${share}`}.`;
  byId('results').replaceChildren(...results.map(row => element('tr', {},
    element('td', {}, row.name, element('span', {className: 'quiet'}, row.description)),
    ...[number(row.loss), number(row.saving), row.share == null ? '–' : percent(row.share)].map(text => element('td', {className: 'number'}, text)))));
  byId('result-warnings').replaceChildren(...warnings.map(warning => element('li', {className: caveats.includes(warning) ? 'weighty' : ''}, warning)));
  byId('result').hidden = false;
  const dates = clock(times);
  savings ??= chart(byId('savings'), {height: 280});
  savings.show(results.filter(row => row.name !== against).map((row, i) => (
    {label: row.name, colour: COLOURS[i], x: dates ?? points, values: row.savings, dash: row.name.startsWith('best') ? [6, 4] : undefined})), !!dates);
  byId('verdict').focus();
}
