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

/**
 * A chart in a box. `show` takes lines of {label, colour, x, values, dash}, and whether x is a time.
 * The legend shows the values under the cursor; else those at the index that `resting` gives, or without it each line's last.
 * A line that is `held` keeps each value for its step, and shows its gaps. One with a `band` is filled down to the next.
 * `local` turns an instant into the time on the clock, `named` gives a step's name, and charts of one `group` share their cursor.
 */
export function chart(box, {stacked = false, format = number, across = 'round', height = HEIGHT, local = seconds => seconds, named, group, resting} = {}) {
  const time = seconds => date(local(seconds));
  let plot, labels, data;
  const resizer = new ResizeObserver(() => box.clientWidth && plot?.setSize({width: box.clientWidth, height}));
  const repaint = () => plot?.redraw(false, true);
  addEventListener('theme', repaint);
  resizer.observe(box);
  const latest = write => (_plot, _value, series, index) => {
    const at = index ?? resting?.();
    const value = at == null ? data[series].findLast(one => one != null) : data[series][at];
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
        padding: [10, dated ? 36 : 25, 0, 0],
        tzDate: seconds => uPlot.tzDate(new Date(1000 * local(seconds)), 'Etc/UTC'),
        bands: lines.flatMap((line, i) => line.band ? [{series: [i + 1, i + 2], fill: line.band}] : []),
        scales: {x: {time: dated}, y: stacked ? {range: [0, 1]} : {}},
        cursor: {drag: {x: false, y: false}, sync: {key: group}},
        axes: [dated ? {...axis, size: 28, space: 100, values: (_, ticks) => ticks.map(time)} : {...axis, size: 28, incrs: [...Array(10).keys()].flatMap(power => [1, 2, 5].map(first => first * 10 ** power)), space: 70, values: (_, ticks) => ticks.map(tick => named?.(tick) ?? number(tick))},
          {...axis, size: 62, values: (_, ticks) => ticks.map(format)}],
        series: [{label: dated ? 'time' : across, value: latest(dated ? time : value => named?.(value) ?? value.toLocaleString('en'))}, ...lines.map(line => ({
          label: line.label, stroke: line.colour, fill: stacked ? line.colour : undefined, dash: line.dash, width: stacked ? 0 : line.width ?? 2,
          paths: line.held ? uPlot.paths.stepped({align: 1, alignGaps: 1, ascDesc: true}) : undefined, spanGaps: !line.held, points: line.held ? {show: false, filter: alone} : {show: () => data[0].length === 1}, value: latest(format),
        }))],
      }, drawn, box);
    },
    /** The x under the cursor, if it is on the chart. */
    pointed: () => data?.[0][plot?.cursor.idx],
    close() {
      resizer.disconnect();
      removeEventListener('theme', repaint);
      plot?.destroy();
    },
  };
}

/** The points of a line that have no neighbour, and would else not be seen. */
const alone = ({data}, series) => [...data[series].keys()].filter(k => data[series][k] != null && data[series][k - 1] == null && data[series][k + 1] == null);

/** Each line plus all later ones, which are then painted over it. */
function stack([rounds, ...lines]) {
  return [rounds, ...lines.map((_, i) => rounds.map((_, k) => lines.slice(i).reduce((sum, line) => sum + line[k], 0)))];
}
