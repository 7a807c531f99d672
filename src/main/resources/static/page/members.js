// A fleet's members. The service searches, sorts and pages them.
import {get} from './api.js';
import {byId, element, numberCell, pager} from './dom.js';
import {exact} from './strip.js';

const PAGE = 15;

/** Calls `choose` with the keys of a member that is clicked. */
export function membersTable(session, mdp, when, refreshNow, choose) {
  const {by} = session.settings;
  let page = 0, sort = by[0], asked, shown;
  const turnTo = target => {
    page = target;
    refreshNow();
  };
  const columns = [...by.map(name => [name, name]), ...mdp.clock.action.map(name => [name, name]), ...mdp.clock.state.map(name => [name, name]),
    ...mdp.signals.map(name => [name, `${name}, lately`]), ['cumulativeLoss', 'Loss']];
  const heads = columns.map(([name, label], i) => element('th', {className: i < by.length ? '' : 'number'}, element('button', {className: 'link', onclick() {
    // A number is sorted with the largest first, until it is clicked again.
    sort = sort === name || (sort !== `-${name}` && i >= by.length) ? `-${name}` : name;
    turnTo(0);
  }}, label)));
  byId('members-head').replaceChildren(...heads, element('th', {className: 'wide'}, 'Decided for'));
  byId('find-member').value = '';
  byId('find-member').oninput = () => turnTo(0);

  const exactCell = value => element('td', {className: 'number'}, value == null ? '–' : exact(value));
  const row = ({member, action, state, signals, cumulativeLoss, time}) => element('tr', {},
    ...by.map(key => element('td', {}, element('button', {className: 'link', onclick: () => choose(member)}, member[key]))),
    ...mdp.clock.action.map(name => exactCell(action?.[name])), ...mdp.clock.state.map(name => exactCell(state?.[name])),
    ...mdp.signals.map(name => numberCell(signals[name])), numberCell(cumulativeLoss), element('td', {className: 'wide'}, time ? when(time) : '–'));

  return {
    async show(stale, closed) {
      const wanted = `${new URLSearchParams({page, size: PAGE, sort, search: byId('find-member').value})}`;
      if (!stale && wanted === asked) return;
      const members = await get(`/sessions/${session.id}/members?${wanted}`);
      if (closed()) return;
      asked = wanted;
      columns.forEach(([name], i) => heads[i].ariaSort = sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : null);
      pager(byId('member-pages'), members, turnTo);
      if (shown === JSON.stringify(members.items)) return;
      shown = JSON.stringify(members.items);
      byId('members').replaceChildren(...members.total ? members.items.map(row) : [element('tr', {}, element('td', {colSpan: columns.length, className: 'quiet'}, 'There is no such member.'))]);
    },
  };
}
