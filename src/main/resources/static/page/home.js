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
      const focused = document.activeElement?.closest('#sessions a')?.hash;
      byId('sessions').replaceChildren(...sessions.items.map(row));
      [...byId('sessions').querySelectorAll('a')].find(link => link.hash === focused)?.focus({preventScroll: true});
      pager(byId('session-pages'), sessions, target => {
        page = target;
        refreshNow();
      });
    },
  };
}

function row(session) {
  return element('tr', {},
    element('td', {}, element('a', {href: `#${session.id}`}, session.name || session.id.slice(0, 8))),
    element('td', {}, session.algorithm + (session.replayOf ? ', a replay' : '')),
    element('td', {className: 'number'}, number(session.round - 1)),
    element('td', {className: 'number'}, number(session.cumulativeLoss)),
    element('td', {className: 'wide'}, new Date(session.createdAt).toLocaleString()));
}
