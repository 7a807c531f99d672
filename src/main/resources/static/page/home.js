// The list of sessions, and the ways to start one.
import {get} from './api.js';
import {startDemo} from './demos.js';
import {action, byId, element, number, pager} from './dom.js';
import './trial.js';

export function homeView(refreshNow) {
  let page = 0;
  document.title = 'Tack';
  for (const kind of ['routes', 'battery', 'grid']) byId(`demo-${kind}`).onclick = action(async () => location.hash = await startDemo(kind));
  byId('find').oninput = () => {
    page = 0;
    refreshNow();
  };
  return {
    root: byId('home'),
    close() {},
    async refresh() {
      const search = byId('find').value;
      const sessions = await get(`/sessions?size=20&page=${page}&search=${encodeURIComponent(search)}`);
      byId('no-sessions').textContent = search ? 'None has this in its name.' : 'There are none yet. Run a backtest, or start a demo.';
      byId('no-sessions').hidden = sessions.total > 0;
      byId('session-list').hidden = sessions.total === 0;
      showRows(byId('sessions'), sessions.items);
      pager(byId('session-pages'), sessions, target => {
        page = target;
        refreshNow();
      });
    },
  };
}

/** A session keeps its row, so that a click or the keyboard's focus is never lost to a redraw. */
function showRows(body, sessions) {
  for (const row of [...body.rows]) if (!sessions.some(({id}) => id === row.dataset.id)) row.remove();
  sessions.forEach((session, i) => {
    if (body.rows[i]?.dataset.id !== session.id) body.insertBefore(emptyRow(session), body.rows[i]);
    const [first, ...rest] = body.rows[i].cells;
    const texts = [session.name || session.id.slice(0, 8), session.algorithm + (session.replayOf ? ', a replay' : ''),
      session.model === 'clock' ? 'on a clock' : number(session.round - 1), number(session.cumulativeLoss), new Date(session.createdAt).toLocaleString()];
    [first.firstChild, ...rest].forEach((cell, k) => cell.textContent === texts[k] || (cell.textContent = texts[k]));
  });
}

function emptyRow({id}) {
  const row = element('tr', {}, element('td', {}, element('a', {href: `#${id}`})), ...['', 'number', 'number', 'wide'].map(className => element('td', {className})));
  row.dataset.id = id;
  return row;
}
