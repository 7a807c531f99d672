// The table of a history's columns, with a menu for what each holds.
import {element} from './dom.js';

const MOST_SHOWN = 60;
const FEATURE = 'a feature, known in advance';

/** Fills a table's body. It holds the user's corrections, and calls back when one is made. */
export function columnMenus(body, changed) {
  /** By header: the name that it is mapped to. */
  let mapping = new Map();
  let headers = [];

  function map(header, name) {
    for (const [other, own] of mapping) if (own === name || other === header) mapping.delete(other);
    if (name) mapping.set(header, name);
    changed();
  }

  /** A row is kept while its header is, so that its menu keeps the keyboard's focus. */
  function fill(row, {header, example, holds}, names, takesFeatures) {
    const select = row.querySelector('select');
    const mapped = mapping.get(header);
    const feature = header.replaceAll('=', ' ').trim();
    const shown = mapped === feature && !names.includes(feature) ? FEATURE : mapped ?? holds ?? '';
    // A column that is understood by its header cannot be left out, but can be given another meaning.
    const choices = [...new Set([...(holds && !mapped ? [] : ['']), ...names, ...takesFeatures ? [FEATURE] : [], shown])];
    if ([...select.options].map(option => option.value).join('\n') !== choices.join('\n')) {
      select.replaceChildren(...choices.map(name => element('option', {value: name}, name || 'nothing: left out')));
    }
    select.value = shown;
    select.onchange = () => map(header, select.value === FEATURE ? feature : select.value);
    row.cells[1].textContent = example;
  }

  return {
    pairs: () => [...mapping].map(([header, name]) => ['column', `${name}=${header}`]),
    values: () => [...mapping],
    set: values => mapping = new Map(values),

    /** Takes NAME=HEADER. Without it, the user is led to the first column that is left out. */
    take(advice) {
      if (advice) return map(advice.slice(advice.indexOf('=') + 1), advice.split('=')[0]);
      const menus = [...body.querySelectorAll('select')];
      (menus.find(menu => !menu.value) ?? menus[0])?.focus();
    },

    /** Forgets the corrections for headers that a file lacks. Returns whether there were any. */
    keepTo(columns) {
      const gone = [...mapping.keys()].filter(header => !columns.some(column => column.header === header));
      gone.forEach(header => mapping.delete(header));
      return gone.length > 0;
    },

    show(all, names, takesFeatures) {
      const columns = all.slice(0, MOST_SHOWN);
      if (JSON.stringify(headers) !== JSON.stringify(columns.map(column => column.header))) {
        headers = columns.map(column => column.header);
        body.replaceChildren(...headers.map(header => element('tr', {},
          element('td', {}, header), element('td', {className: 'wide'}), element('td', {}, element('select', {ariaLabel: `What ${header} holds`})))));
      }
      columns.forEach((column, i) => fill(body.rows[i], column, names, takesFeatures));
    },
  };
}
