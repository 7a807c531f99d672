// Line charts over rounds, on uPlot.
import {number} from './dom.js';

// Okabe and Ito's colours first, which colour-blind readers can tell apart.
export const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#6b4fa1', '#8a8a2a', '#77828c'];
const HEIGHT = 220;

/** A chart in a box. `show` takes lines of {label, colour, rounds, values, dash}. */
export function chart(box, {stacked = false, format = number} = {}) {
  let plot, labels, data;
  const resizer = new ResizeObserver(() => box.clientWidth && plot?.setSize({width: box.clientWidth, height: HEIGHT}));
  resizer.observe(box);
  // The legend shows the value under the cursor, or else the last one.
  const latest = write => (_plot, _value, series, index) => {
    const value = index == null ? data[series].findLast(one => one != null) : data[series][index];
    return value == null ? '–' : write(value);
  };
  const axis = {stroke: '#566370', grid: {stroke: '#edf0f3', width: 1}, ticks: {show: false}};
  return {
    show(lines) {
      data = uPlot.join(lines.map(line => [line.rounds, line.values]));
      const drawn = stacked ? stack(data) : data;
      const wanted = JSON.stringify(lines.map(line => line.label));
      if (wanted === labels) return plot.setData(drawn);
      labels = wanted;
      plot?.destroy();
      plot = new uPlot({
        width: box.clientWidth || 300,
        height: HEIGHT,
        scales: {x: {time: false}, y: stacked ? {range: [0, 1]} : {}},
        cursor: {drag: {x: false, y: false}},
        axes: [{...axis, size: 28, incrs: [...Array(10).keys()].flatMap(power => [1, 2, 5].map(first => first * 10 ** power)), space: 70},
          {...axis, size: 62, values: (_, ticks) => ticks.map(format)}],
        series: [{label: 'round', value: latest(value => value?.toLocaleString('en'))}, ...lines.map(line => ({
          label: line.label, stroke: line.colour, fill: stacked ? line.colour : undefined, dash: line.dash, width: stacked ? 0 : 2,
          spanGaps: true, points: {show: () => data[0].length === 1}, value: latest(format),
        }))],
      }, drawn, box);
    },
    close() {
      resizer.disconnect();
      plot?.destroy();
    },
  };
}

/** Each line plus all later ones, which are then painted over it. */
function stack([rounds, ...lines]) {
  return [rounds, ...lines.map((_, i) => rounds.map((_, k) => lines.slice(i).reduce((sum, line) => sum + line[k], 0)))];
}
