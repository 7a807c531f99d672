// A session's charts over its rounds.
import {chart, clock, COLOURS} from './charts.js';
import {byId, percent} from './dom.js';

const EXPERTS_SHOWN = 6;

/** The expert with most weight in the last round that the series has. */
export const mostTrusted = series => series.experts.toSorted((a, b) => b.weights.at(-1) - a.weights.at(-1))[0];

export function historyCharts() {
  const [saving, perRound] = ['saving', 'per-round'].map(id => chart(byId(id)));
  const weights = chart(byId('weights'), {stacked: true, format: percent});
  return {
    close: () => [saving, perRound, weights].forEach(one => one.close()),
    show(session, series, replay) {
      if (!series.rounds.length) return;
      const dates = clock(series.times);
      const line = (label, colour, values) => ({label, colour, x: dates ?? series.rounds, values});
      const less = totals => totals.map((total, k) => total == null ? null : total - series.cumulativeLoss[k]);
      const rival = replay?.series?.rounds.length ? series.rounds.map(round => totalAt(replay.series, round)) : null;
      const best = session.model === 'infinite-horizon' ? 'best fixed policy (stationary)' : 'best fixed policy';
      const savings = [
        ...(series.bestFixedLoss.at(-1) == null ? [] : [line(`against the ${best}`, COLOURS[0], less(series.bestFixedLoss))]),
        ...(rival ? [line(`against ${replay.algorithm.name}`, COLOURS[1], less(rival))] : []),
      ];
      byId('saving-title').textContent = savings.length ? 'Saving so far' : 'Loss so far';
      saving.show(savings.length ? savings : [line(session.algorithm, COLOURS[0], series.cumulativeLoss)], !!dates);
      perRound.show([line(session.algorithm, COLOURS[0], series.meanLoss)], !!dates);

      const total = expert => expert.weights.reduce((sum, weight) => sum + weight, 0);
      const leading = new Set([...new Set([mostTrusted(series), ...series.experts.toSorted((a, b) => total(b) - total(a))])].slice(0, EXPERTS_SHOWN));
      const lines = series.experts.filter(expert => leading.has(expert)).map((expert, i) => line(expert.name, COLOURS[i], expert.weights));
      const others = series.experts.filter(expert => !leading.has(expert));
      if (others.length) lines.push(line('all others', COLOURS.at(-1), series.rounds.map((_, k) => others.reduce((sum, expert) => sum + expert.weights[k], 0))));
      weights.show(lines, !!dates);
    },
  };
}

/** Another series' cumulative loss at a round, between its own points; null past its end. */
function totalAt({rounds, cumulativeLoss}, round) {
  const k = rounds.findIndex(one => one >= round);
  if (k < 0) return null;
  const [before, lost] = k ? [rounds[k - 1], cumulativeLoss[k - 1]] : [0, 0];
  return lost + (cumulativeLoss[k] - lost) * (round - before) / (rounds[k] - before);
}
