// A text that is typed or dropped, on CodeMirror.
import {download, element} from './dom.js';

const LONGEST_EDITED = 200_000;
const TYPING_PAUSE = 400;

/** YAML has a line that starts with a name and a colon. What is neither that nor JSON is a table. */
const typeOf = text => text.trim().startsWith('{') ? 'application/json' : /^(---|[\w-]+:(\s|$))/m.test(text) ? 'application/yaml' : 'text/csv';

/** The text of a file's first bytes; null if it is a workbook, or has no text. */
async function textOf(blob) {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const text = new TextDecoder({0xfffe: 'utf-16le', 0xfeff: 'utf-16be'}[256 * bytes[0] + bytes[1]] ?? 'utf-8').decode(bytes);
  return /[\0\x03]/.test(text) ? null : text;
}

/** An editor in a box. It calls `touched` at each key, and `changed` when typing has paused. */
export function editor(box, label, touched, changed) {
  const view = CodeMirror(box, {mode: 'yaml', lineNumbers: true, lineWrapping: true, dragDrop: false, screenReaderLabel: label, extraKeys: {Tab: false, 'Shift-Tab': false}});
  let timer, mark, dropped, edited = false;
  new ResizeObserver(() => view.refresh()).observe(box);
  view.on('change', (_, {origin}) => {
    if (origin === 'setValue') return;
    dropped = undefined;
    edited = true;
    touched();
    clearTimeout(timer);
    timer = setTimeout(() => settle() && changed(), TYPING_PAUSE);
  });

  /** Ends the pause at once, without calling back. Returns whether there was one. */
  function settle() {
    const pending = timer !== undefined;
    timer = clearTimeout(timer);
    return pending;
  }

  function write(text, own, readOnly = false) {
    settle();
    view.setValue(text);
    view.setOption('readOnly', readOnly);
    dropped = undefined;
    edited = own;
  }

  const content = () => dropped ?? (view.getValue().trim() ? new Blob([view.getValue()]) : null);
  return {
    settle,
    write,
    type: () => typeOf(view.getValue()),

    /** Whether it holds work that is in no file. */
    isEdited: () => edited && !!content(),

    /** The arguments with which `write` brings it back. */
    draft: () => [view.getOption('readOnly') ? '' : view.getValue(), edited],

    /** A file goes as it is until it is edited, so the service can tell its encoding. Null if there is nothing. */
    content,

    /** Of a long file it shows the beginning, and of a workbook the name. Neither can be edited. */
    async load(file) {
      const long = file?.size > LONGEST_EDITED;
      const text = file ? await textOf(file.slice(0, long ? 2000 : undefined)) : '';
      write(text === null ? `(The workbook ${file.name} is used as it is.)` : text + (long ? '\n…' : ''), false, long || text === null);
      dropped = file;
    },

    /** All of its text, however long. */
    whole: async () => dropped ? textOf(dropped) : view.getValue().trim() && view.getValue(),

    save(name) {
      if (content()) download(content(), dropped?.name ?? `${name}.${typeOf(view.getValue()).split('/')[1]}`);
    },

    /** Shows a message below the line that it names, or else below the last. Without one, it clears the last. */
    complain(message) {
      mark?.widget.clear();
      if (mark) view.removeLineClass(mark.line, 'background', 'faulty');
      mark = undefined;
      if (!message) return;
      const named = /\bline (\d+)/.exec(message)?.[1];
      const line = view.getLineHandle(Math.min((named ?? Infinity) - 1, view.lastLine()));
      if (named) view.addLineClass(line, 'background', 'faulty');
      mark = {line, widget: view.addLineWidget(line, element('p', {className: 'fault', role: 'alert'}, message))};
    },
  };
}
