// Everything that a user named goes into the page as text, through these helpers.

export const byId = id => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function number(value) {
  if (value == null) return '–';
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return value.toExponential(1);
  return value.toLocaleString('en', size >= 100 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: 3});
}

export const percent = share => `${Math.round(100 * share)}%`;

/** A colour of the present theme. */
export const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** Shows a message in one of the banners, or hides it. */
export function banner(id, message) {
  byId(id).hidden = !message;
  if (byId(id).textContent !== (message ?? '')) byId(id).textContent = message ?? '';
}

/** Wraps what a button or a form does, so that a failure shows in words. */
export function action(work) {
  return async event => {
    event.preventDefault();
    banner('error');
    try {
      await work(event);
    } catch (failure) {
      banner('error', failure.message);
      byId('error').scrollIntoView({block: 'nearest'});
    }
  };
}

let pressed = Promise.resolve();
addEventListener('mousedown', ({target}) => {
  if (target.closest('button')) pressed = new Promise(done => addEventListener('mouseup', () => setTimeout(done), {once: true}));
}, true);

/** Waits until no button is held down. A press takes the focus from a field, and work on that field's change must not move the button before the click. */
export const clickIsOver = () => pressed;

/** Fills a pager. Its buttons are made once, so that they keep the keyboard's focus. */
export function pager(box, {page, size, total}, go) {
  if (total <= size && page === 0) return box.replaceChildren();
  if (!box.firstChild) {
    box.append(element('span', {}), ...['Previous', 'Next'].map(label => element('button', {className: 'plain'}, label)));
  }
  const [label, previous, next] = box.children;
  label.textContent = `${number(page * size + 1)} to ${number(Math.min(total, (page + 1) * size))} of ${number(total)}`;
  for (const [button, target] of [[previous, page - 1], [next, page + 1]]) {
    const exists = target >= 0 && target * size < total;
    button.setAttribute('aria-disabled', !exists);
    button.onclick = () => exists && go(target);
  }
}

/** Shows texts as a list's items. The same texts again leave it alone. */
export function listed(id, texts) {
  if ([...byId(id).children].map(item => item.textContent).join('\n') !== texts.join('\n')) byId(id).replaceChildren(...texts.map(text => element('li', {}, text)));
}

export const numberCell = value => element('td', {className: 'number'}, number(value));

/** Shows on a button that it is at work. */
export async function busy(button, words, work) {
  const label = button.textContent;
  Object.assign(button, {disabled: true, textContent: words});
  try {
    return await work();
  } finally {
    Object.assign(button, {disabled: false, textContent: label});
  }
}

/** Has a form do some work. The sentences that it returns, or its failure, show in the form's output. */
export function onSubmit(form, work) {
  const output = form.querySelector('output');
  output.value = output.className = '';
  form.onsubmit = async event => {
    event.preventDefault();
    output.value = output.className = '';
    try {
      output.value = (await work()).join(' ');
    } catch (failure) {
      Object.assign(output, {value: failure.message, className: 'error'});
    }
  };
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  element('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
