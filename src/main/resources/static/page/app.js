// Chooses the view from the address, and keeps it fresh.
import {hasKey, useKey} from './api.js';
import {action, banner, byId} from './dom.js';
import {resumeDemos} from './demos.js';
import {homeView} from './home.js';
import {sessionView} from './session.js';

const LEAST_PAUSE = 700;
const THEME = 'tack-theme';
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
let view, timer, busy, wanted;

/** Refreshes one at a time, and less often where the service is slow. */
async function refresh() {
  clearTimeout(timer);
  wanted = busy;
  if (busy) return;
  busy = true;
  const began = performance.now();
  const shown = view;
  try {
    if (!document.hidden || !shown.seen) await shown.refresh();
    if (shown === view) reveal(shown);
  } catch (failure) {
    if (failure.status === 401) return askForKey();
    banner('offline', failure.message);
  } finally {
    busy = false;
  }
  timer = setTimeout(refresh, wanted ? 0 : Math.min(5000, Math.max(LEAST_PAUSE, 3 * (performance.now() - began))));
}

function reveal(shown) {
  banner('offline');
  if (shown.seen) return;
  shown.seen = true;
  shown.root.hidden = false;
  shown.root.querySelector('h1').focus({preventScroll: true});
}

function askForKey() {
  view.root.hidden = true;
  banner('offline', hasKey() ? 'That API key was not accepted.' : undefined);
  byId('key-form').hidden = false;
  byId('key').focus();
}

function applyTheme() {
  const dark = localStorage.getItem(THEME) ? localStorage.getItem(THEME) === 'dark' : prefersDark.matches;
  document.documentElement.classList.toggle('dark', dark);
  byId('theme').textContent = dark ? 'Light' : 'Dark';
  dispatchEvent(new Event('theme'));
}

function route() {
  view?.close();
  banner('error');
  for (const id of ['home', 'session', 'key-form']) byId(id).hidden = true;
  const id = location.hash.slice(1);
  view = id ? sessionView(encodeURIComponent(id), refresh) : homeView(refresh);
  refresh();
}

byId('key-form').onsubmit = action(() => {
  useKey(byId('key').value.trim());
  byId('key').value = '';
  resumeDemos();
  route();
});
byId('theme').onclick = () => {
  localStorage.setItem(THEME, document.documentElement.classList.contains('dark') ? 'light' : 'dark');
  applyTheme();
};
addEventListener('hashchange', route);
prefersDark.onchange = applyTheme;
applyTheme();
resumeDemos();
route();
