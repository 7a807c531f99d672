// A history file with its columns and options, and how the service reads it.
import {post} from './api.js';
import {columnMenus} from './columns.js';
import {byId, element, number} from './dom.js';
import {optionControls} from './options.js';

/** Takes a file that is chosen, or dropped on its box. */
export function onFile(input, take) {
  const box = input.closest('.drop');
  input.onchange = () => take(input.files[0]);
  box.ondragover = box.ondragleave = event => {
    event.preventDefault();
    box.classList.toggle('over', event.type === 'dragover');
  };
  box.ondrop = event => {
    event.preventDefault();
    box.classList.remove('over');
    input.files = event.dataTransfer.files;
    take(input.files[0]);
  };
}

/** Fills a box from the template #source, whose ids get the box's as a prefix. It calls back at each change. */
export function historySource(box, input, changed) {
  box.append(byId('source').content.cloneNode(true));
  for (const part of box.querySelectorAll('[id]')) part.id = `${box.id}-${part.id}`;
  const part = name => byId(`${box.id}-${name}`);
  const menus = columnMenus(part('columns'), changed);
  const options = optionControls(part('options'), changed, menus.take);
  let chosen;
  onFile(input, () => {
    chosen = true;
    changed();
  });
  const query = (more = []) => new URLSearchParams([...menus.pairs(), ...options.pairs(), ...more].filter(([, value]) => value));
  const hide = () => part('mapping').hidden = part('reading').hidden = true;
  return {
    query,
    hide,
    file: () => input.files[0],
    offer: options.offer,
    showFor: options.showFor,
    settings: () => ({options: options.values(), mapping: menus.values()}),

    use({options: values = {}, mapping = []}) {
      options.set(values);
      menus.set(mapping);
      part('options').closest('details').open = Object.values(values).some(Boolean);
    },

    /** Shows how a model reads the file, and returns the answer of /columns. A session passes its own features. */
    async read(mdp, more = [], features = undefined) {
      if (!mdp || !input.files[0]) return void hide();
      const ask = () => post(`/mdps/${mdp.id}/columns?${query(more)}`, input.files[0], 'text/csv');
      const isNew = chosen;
      chosen = false;
      part('reading').hidden = true;
      let answer = await ask();
      if (isNew && menus.keepTo(answer.columns)) answer = await ask();
      const pairs = () => mdp.pairs.slice(0, 500).map(({state, action}) => `${state}:${action}`);
      menus.show(answer.columns, ['time', ...mdp.clock ? query(more).getAll('by') : ['start'], ...mdp.signals ?? pairs(), ...features ?? []], !features);
      part('mapping').hidden = false;
      part('reading').hidden = !answer.reading;
      part('summary').textContent = answer.reading?.summary ?? '';
      part('totals').textContent = (answer.reading?.signals ?? []).map(({name, unit, mean, total, totalUnit}) =>
        `${name}: mean ${`${number(mean)} ${unit ?? ''}`.trim()}, total ${`${number(total)} ${totalUnit ?? ''}`.trim()}`).join(' · ');
      part('warnings').replaceChildren(...answer.warnings.map(warning => element('li', {}, ...options.offer(warning))));
      return answer;
    },
  };
}
