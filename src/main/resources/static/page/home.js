// The list of sessions, and the ways to start one.
import {get, post} from './api.js';
import {startGrid, startRoutes} from './demos.js';
import {action, byId, element, number, pager} from './dom.js';

export function homeView(refreshNow) {
  let page = 0;
  document.title = 'Tack';
  byId('demo-routes').onclick = action(async () => open(await startRoutes()));
  byId('demo-grid').onclick = action(async () => open(await startGrid()));
  byId('upload').onsubmit = action(async event => open(await upload(event.target)));
  return {
    root: byId('home'),
    close() {},
    async refresh() {
      const sessions = await get(`/sessions?size=20&page=${page}`);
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

function open(id) {
  location.hash = id;
}

function row(session) {
  return element('tr', {},
    element('td', {}, element('a', {href: `#${session.id}`}, session.name || session.id.slice(0, 8))),
    element('td', {}, session.algorithm + (session.replayOf ? ', a replay' : '')),
    element('td', {className: 'number'}, number(session.round - 1)),
    element('td', {className: 'number'}, number(session.cumulativeLoss)),
    element('td', {className: 'wide'}, new Date(session.createdAt).toLocaleString()));
}

async function upload(form) {
  const file = byId('file').files[0];
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== ''));
  const type = file.name.toLowerCase().endsWith('.json') ? 'application/json' : 'text/csv';
  const mdp = await post(`/mdps?${query}`, file, type);
  return (await post('/sessions?policy=none', {name: mdp.name ?? file.name, mdpId: mdp.id})).id;
}
