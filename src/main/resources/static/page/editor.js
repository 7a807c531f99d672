// A text that is typed or dropped, on CodeMirror.
import {element} from './dom.js';

const LONGEST_EDITED = 200_000;
const TYPING_PAUSE = 400;

/** An editor in a box. It calls back when typing has paused. */
export function editor(box, label, changed) {
  const view = CodeMirror(box, {mode: 'yaml', lineNumbers: true, lineWrapping: true, dragDrop: false, screenReaderLabel: label, extraKeys: {Tab: false, 'Shift-Tab': false}});
  let timer, mark, dropped;
  new ResizeObserver(() => view.refresh()).observe(box);
  view.on('change', (_, {origin}) => {
    if (origin === 'setValue') return;
    dropped = undefined;
    clearTimeout(timer);
    timer = setTimeout(changed, TYPING_PAUSE);
  });
  return {
    text: () => view.getValue(),

    /** A file goes as it is until it is edited, so the service can tell its encoding. Null if there is nothing. */
    content: () => dropped ?? (view.getValue().trim() ? new Blob([view.getValue()]) : null),

    /** Of a long file it shows the beginning, which cannot be edited. */
    async load(file) {
      const long = file?.size > LONGEST_EDITED;
      view.setValue(file ? await file.slice(0, long ? 2000 : undefined).text() + (long ? '\n…' : '') : '');
      view.setOption('readOnly', long);
      dropped = file;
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
