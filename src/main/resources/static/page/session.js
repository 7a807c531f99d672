// One session, live: what all kinds have, around the view of its kind.
import {get, send} from './api.js';
import {openCalls} from './calls.js';
import {clockView} from './clock.js';
import {demoOf, forgetDemo} from './demos.js';
import {action, byId, download, listed, onSubmit} from './dom.js';
import {keep} from './notes.js';
import {parameterFields} from './parameters.js';
import {roundsView} from './rounds.js';

export function sessionView(id, refreshNow) {
  const parameters = parameterFields(byId('session-parameters'));
  let closed = false, session, shown, mdp, view;
  parameters.show();
  byId('pause').hidden = byId('next').hidden = true;
  byId('rename').onclick = action(async () => {
    const name = prompt('A new name', session.name ?? '');
    if (name) await send('PUT', `/sessions/${session.id}/name`, {name});
    refreshNow();
  });
  byId('download').onclick = action(async () => download(await (await send('GET', `/sessions/${session.id}/export`)).blob(), `tack-${session.id}.json`));
  byId('delete').onclick = action(async () => {
    if (!confirm(`Delete ${session.name || 'this session'} and all that it has learnt? This cannot be undone.`)) return;
    await send('DELETE', `/sessions/${session.id}`);
    forgetDemo(session.id);
    keep(`history-${session.id}`, null);
    location.hash = '';
  });
  onSubmit(byId('change'), async () => {
    const changes = parameters.changes();
    if (!changes.length) return ['Nothing was changed.'];
    await send('PUT', `/sessions/${session.id}/parameters`, Object.fromEntries(changes));
    refreshNow();
    return [`From now on, ${changes.map(change => change.join(' is ')).join(' and ')}.`];
  });

  return {
    root: byId('session'),
    close() {
      closed = true;
      view?.close();
    },
    async refresh() {
      session = await get(`/sessions/${session?.id ?? id}?policy=none`);
      mdp ??= await get(`/mdps/${session.mdpId}?pairs=false`);
      if (closed) return;
      if (!view) {
        byId('on-clock').hidden = !mdp.clock;
        byId('in-rounds').hidden = !!mdp.clock;
        byId('change').hidden = !mdp.parameters || !mdp.signals || !['clock', 'scenarios'].includes(mdp.model);
        openCalls(!mdp.clock && session.round === 1 && !demoOf(session.id));
        view = mdp.clock ? clockView(session, mdp, refreshNow) : roundsView(mdp, refreshNow);
      }
      document.title = `${session.name || 'Session'} · Tack`;
      byId('name').textContent = session.name || 'Session';
      listed('warnings', session.warnings);
      parameters.show(Object.fromEntries(Object.keys(mdp.parameters ?? {}).map(name => [name, session.parameters[name]])), mdp.source);
      await view.show(session, shown !== JSON.stringify(session));
      shown = JSON.stringify(session);
    },
  };
}
