// A session on a clock, live: what to do now, and the steps around it.
import {get} from './api.js';
import {clockCalls} from './calls.js';
import {clockForms} from './clock-forms.js';
import {byId, listed, number} from './dom.js';
import {membersTable} from './members.js';
import {inWords} from './strip.js';
import {timeline} from './timeline.js';

/** The plan is fetched again after so many milliseconds, as time passes and forecasts come without changing the session's figures. */
const FRESH = {single: 10_000, fleet: 60_000};

export function clockView(first, mdp, refreshNow) {
  const fleet = !!first.settings.by;
  const withinDay = /[mh]$/.test(mdp.clock.every);
  const when = time => time?.slice(0, withinDay ? 16 : 10).replace('T', ' ') ?? 'none yet';
  let closed = false, fetched = 0, member;
  const again = () => {
    fetched = 0;
    refreshNow();
  };
  const members = fleet ? membersTable(first, mdp, when, refreshNow, chosen => {
    member = chosen;
    byId('timeline-card').hidden = false;
    byId('timeline-card').scrollIntoView({block: 'nearest'});
    again();
  }) : null;
  const forms = clockForms(first, mdp, withinDay, () => member, again);
  const steps = timeline(byId('timeline'), mdp, forms.point);
  byId('members-card').hidden = !fleet;
  byId('timeline-card').hidden = true;
  byId('calls').hidden = false;
  clockCalls(first, mdp);

  function sentence({time, until, action, current}, status) {
    if (!time) return `Nothing has been decided yet. ${fleet ? 'Give the members\' states' : 'Give the state'} below, or start your loop.`;
    const what = action ? inWords(action, mdp.clock.units) : `the list for your ${number(status.members)} members`;
    return current ? `Until ${withinDay ? until.slice(11, 16) : when(until)}: ${what}` : `Nothing is decided for now. The last decision, for ${when(time)}: ${what}`;
  }

  async function showOutlook(session) {
    const outlook = await get(`/sessions/${session.id}/outlook`);
    if (closed) return;
    byId('next').hidden = false;
    byId('next').textContent = sentence(outlook, session.clock);
    listed('stopped', outlook.warnings);
    const chosen = member;
    const own = chosen ? await get(`/sessions/${session.id}/outlook?${new URLSearchParams(session.settings.by.map(key => ['member', chosen[key]]))}`) : outlook;
    if (closed) return;
    byId('timeline-card').hidden = !own.plan.length;
    byId('timeline-title').textContent = chosen ? `${Object.values(chosen).join(', ')}: ${own.action ? `${inWords(own.action, mdp.clock.units)} for ${when(own.time)}` : 'not decided yet'}` : 'The last days, and the plan';
    byId('timeline-note').textContent = `Dashed lines are the plan from ${when(own.plan[0]?.time)}${own.time ? '' : ', which starts in the model\'s first state'}. A band holds eight scenarios in ten.`;
    if (own.plan.length) steps.show(own);
  }

  return {
    close() {
      closed = true;
      steps.close();
    },
    async show(session, changed) {
      const {every, ahead, zone, charged, lastReading, lastDecision} = session.clock;
      byId('about').textContent = `every ${every}, ${ahead} ahead · ${zone} · ${session.id}`;
      byId('clock-saving').parentNode.hidden = session.saving == null;
      byId('clock-saving').textContent = number(session.saving);
      byId('clock-loss').textContent = number(session.cumulativeLoss);
      byId('charged').textContent = `${number(charged)} decision${charged === 1 ? '' : 's'} charged`;
      byId('last-reading').textContent = when(lastReading);
      byId('last-decision').textContent = when(lastDecision);
      forms.show(session.clock);
      const stale = changed || Date.now() - fetched > FRESH[fleet ? 'fleet' : 'single'];
      if (stale) fetched = Date.now();
      try {
        await members?.show(stale, () => closed);
        if (stale) await showOutlook(session);
      } catch (failure) {
        fetched = 0;
        throw failure;
      }
    },
  };
}
