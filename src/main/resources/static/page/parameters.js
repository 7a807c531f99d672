// A model's parameters as a row of fields.
import {element} from './dom.js';

/** Fills a box. Its fields are kept while their names are, and one that the user has changed keeps its text. */
export function parameterFields(box) {
  const fields = () => [...box.querySelectorAll('input')];
  const changed = () => fields().filter(field => field.value !== field.defaultValue);
  return {
    /** A comment beside a parameter in the source explains it. */
    show(values = {}, source = '') {
      const names = Object.keys(values);
      box.hidden = !names.length;
      if (fields().map(field => field.dataset.name).join() !== names.join()) {
        box.replaceChildren(...names.map(name => {
          const field = element('input', {inputMode: 'decimal', autocomplete: 'off'});
          field.dataset.name = name;
          return element('label', {}, name, field, element('small', {className: 'quiet'}));
        }));
      }
      for (const field of fields()) {
        const {name} = field.dataset;
        const untouched = field.value === field.defaultValue || (field.value.trim() && Number(field.value) === values[name]);
        field.defaultValue = values[name];
        if (untouched) field.value = values[name];
        field.nextSibling.textContent = source.split('\n').find(line => /^\s/.test(line) && line.trim().startsWith(`${name}:`))?.split(' # ')[1] ?? '';
      }
    },

    /** The names and numbers of the changed fields. It throws if one is no number. */
    changes: () => changed().map(({dataset: {name}, value}) => {
      if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value.trim())) throw new Error(`${name} must be a number, such as 13.5.`);
      return [name, Number(value)];
    }),

    reset: () => changed().forEach(field => field.value = field.defaultValue),
  };
}
