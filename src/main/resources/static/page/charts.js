// Line charts over rounds or dates, on uPlot.
import {colour, number} from './dom.js';

// Okabe and Ito's colours first, which colour-blind readers can tell apart.
export const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#6b4fa1', '#8a8a2a', '#77828c'];
const HEIGHT = 220;

/** Times as they stand on the clock, in seconds; null unless there are some, and each is after the last. */
export function clock(times) {
  const seconds = times?.map(time => Date.parse(`${time.slice(0, 10)}T${time.slice(11, 16) || '00:00'}Z`) / 1000);
  return seconds?.length > 1 && seconds.every((one, i) => i === 0 || one > seconds[i - 1]) ? seconds : null;
}

const date = seconds => new Date(1000 * seconds).toISOString().slice(0, 16).replace('T00:00', '').replace('T', ' ');

/** A chart in a box. `show` takes lines of {label, colour, x, values, dash}, and whether x is a time. */
export function chart(box, {stacked = false, format = number, across = 'round', height = HEIGHT, centred = false} = {}) {
  let plot, labels, data;
  const resizer = new ResizeObserver(() => box.clientWidth && plot?.setSize({width: box.clientWidth, height}));
  const repaint = () => plot?.redraw(false, true);
  addEventListener('theme', repaint);
  resizer.observe(box);
  // The legend shows the value under the cursor, or else the last one.
  const latest = write => (_plot, _value, series, index) => {
    const value = index == null ? data[series].findLast(one => one != null) : data[series][index];
    return value == null ? '–' : write(value);
  };
  const axis = {stroke: () => colour('quiet'), grid: {stroke: () => colour('line'), width: 1}, ticks: {show: false}};
  return {
    show(lines, dated = false) {
      data = uPlot.join(lines.map(line => [line.x, line.values]));
      const drawn = stacked ? stack(data) : data;
      const wanted = JSON.stringify([dated, lines.map(line => line.label)]);
      if (wanted === labels) return plot.setData(drawn);
      labels = wanted;
      plot?.destroy();
      plot = new uPlot({
        width: box.clientWidth || 300,
        height,
        padding: [10, 25, 0, 0],
        tzDate: seconds => uPlot.tzDate(new Date(1000 * seconds), 'Etc/UTC'),
        scales: {x: {time: dated, ...(centred ? {range: (_, low, high) => [low - 0.5, high + 0.5]} : {})}, y: stacked ? {range: [0, 1]} : {}},
        cursor: {drag: {x: false, y: false}},
        axes: [dated ? {...axis, size: 28, space: 100, values: (_, ticks) => ticks.map(date)} : {...axis, size: 28, incrs: [...Array(10).keys()].flatMap(power => [1, 2, 5].map(first => first * 10 ** power)), space: 70},
          {...axis, size: 62, values: (_, ticks) => ticks.map(format)}],
        series: [{label: dated ? 'time' : across, value: latest(dated ? date : value => value.toLocaleString('en'))}, ...lines.map(line => ({
          label: line.label, stroke: line.colour, fill: stacked ? line.colour : undefined, dash: line.dash, width: stacked ? 0 : 2,
          spanGaps: true, points: {show: () => data[0].length === 1}, value: latest(format),
        }))],
      }, drawn, box);
    },
    close() {
      resizer.disconnect();
      removeEventListener('theme', repaint);
      plot?.destroy();
    },
  };
}

/** Each line plus all later ones, which are then painted over it. */
function stack([rounds, ...lines]) {
  return [rounds, ...lines.map((_, i) => rounds.map((_, k) => lines.slice(i).reduce((sum, line) => sum + line[k], 0)))];
}
