// One round of a backtest: its signals, what Tack and its rival did, and Tack's policy.
import {chart, COLOURS} from './charts.js';
import {byId, element, number} from './dom.js';
import {strip, tints, variables} from './strip.js';

/** Where a round is one step, the charts show so many rounds on either side. */
const AROUND = 10;
let charts = [];

/** Takes the stories of a backtest's feed. */
export function showWhy(stories, mdp) {
  const [own, other] = [true, false].map(auto => stories.filter(story => (story.contender === 'auto') === auto));
  byId('why').hidden = !own.length;
  if (!own.length) return;
  const rival = other[0].contender === 'baseline' ? 'your policy' : 'perfect foresight';
  const savings = own.map((story, k) => other[k].loss - story.loss);
  const show = k => {
    byId('why-round').value = k + 1;
    byId('why-title').textContent = `Why: round ${k + 1}${own[k].time ? `, ${own[k].time.slice(0, 10)}` : ''}`;
    byId('why-summary').textContent = `Tack lost ${number(own[k].loss)}, and ${rival} ${number(other[k].loss)}.${mdp.model === 'scenarios' ? '' : ' These are their likeliest ways.'}`;
    const span = mdp.horizon === 1 ? [Math.max(0, k - AROUND), k + AROUND + 1] : [k, k + 1];
    showParts(own.slice(...span), other.slice(...span), rival, mdp);
    showMap(own[k].map);
  };
  byId('why-round').max = own.length;
  byId('why-round').oninput = ({target}) => own[target.value - 1] && show(target.value - 1);
  byId('why-best').onclick = () => show(savings.reduce((best, saving, k) => saving > savings[best] ? k : best, 0));
  byId('why-worst').onclick = () => show(savings.reduce((worst, saving, k) => saving < savings[worst] ? k : worst, 0));
  show(own.length - 1);
}

function showParts(own, other, rival, mdp) {
  charts.forEach(one => one.close());
  charts = [];
  byId('why-parts').replaceChildren();
  const byRound = mdp.horizon === 1;
  const part = (title, ...content) => byId('why-parts').appendChild(element('div', {className: 'part'}, element('h2', {}, title), ...content));
  const plot = (title, lines) => {
    const drawn = chart(part(title, element('div', {})).lastChild, {across: byRound ? 'round' : 'step', height: 170});
    drawn.show(lines.map(line => ({...line, x: line.values.map((_, k) => k + (byRound ? own[0].round : 0))})));
    charts.push(drawn);
  };
  for (const [i, name] of (own[0].signals.length ? mdp.signals : []).entries()) {
    plot(`Signal: ${name}`, [{label: name, colour: COLOURS[2], values: own.flatMap(story => story.signals.filter((_, at) => at % mdp.signals.length === i))}]);
  }
  for (const [field, title] of [['states', 'State'], ['actions', 'Action']]) {
    const ways = [own, other].map(stories => stories.flatMap(story => story.way[field].slice(0, byRound ? 1 : undefined)));
    const labels = ['Tack', rival];
    if (ways.flat().every(variables) && ways[0].length) {
      for (const name of Object.keys(variables(ways[0][0]))) {
        plot(`${title}: ${name}`, ways.map((way, i) => ({label: labels[i], colour: COLOURS[i], dash: i ? [6, 4] : undefined, values: way.map(one => variables(one)[name])})));
      }
    } else {
      const tint = tints([...new Set(ways.flat())].sort());
      part(title, ...ways.flatMap((way, i) => [element('p', {className: 'quiet'}, labels[i]), strip(element('div', {className: 'strip', role: 'img'}), way, tint)]));
    }
  }
}

/** States go up, and steps across. */
function showMap({states, steps, actions, cells}) {
  const tint = tints(actions);
  const painted = (name, properties, ...content) => {
    const box = element('span', properties, ...content);
    box.style.background = name === undefined ? '' : tint(name);
    return box;
  };
  const map = byId('policy-map');
  map.style.setProperty('--steps', steps.length);
  map.ariaLabel = `The likeliest action in ${states.length} states and ${steps.length} steps`;
  const labelled = Math.ceil(steps.length / 6);
  map.replaceChildren(
    ...states.map((state, row) => [element('small', {}, state), ...cells[row].map((at, k) =>
      painted(actions[at], {title: `${state}, step ${steps[k]}: ${actions[at] ?? 'none'}`}, steps.length === 1 ? actions[at] ?? '' : ''))]).reverse().flat(),
    ...steps.length > 1 ? [element('small', {}, 'step'), ...steps.map((step, k) => element('b', {}, k % labelled ? '' : step))] : []);
  byId('map-legend').replaceChildren(...steps.length > 1 ? actions.map(name => painted(name, {}, name)) : []);
}
