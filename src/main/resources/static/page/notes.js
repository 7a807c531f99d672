// What this browser remembers: the draft, and how each session's history was read.

/** Null if nothing is kept under the name. */
export const recall = name => JSON.parse(localStorage.getItem(`tack-${name}`));

/** Returns false if the browser has no room. Null forgets. */
export function keep(name, value) {
  try {
    if (value === null) localStorage.removeItem(`tack-${name}`);
    else localStorage.setItem(`tack-${name}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
