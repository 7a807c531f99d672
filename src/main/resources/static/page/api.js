const KEY = 'tack-api-key';

export const useKey = key => sessionStorage.setItem(KEY, key);
export const hasKey = () => sessionStorage.getItem(KEY) !== null;

/** A header holds bytes, so other characters go as their UTF-8. */
const utf8 = text => String.fromCharCode(...new TextEncoder().encode(text));

/** Sends a request. A failure is thrown with the service's own words, and its status if it answered. */
export async function send(method, path, body, type = 'application/json', signal = undefined) {
  const headers = body === undefined ? {} : {'Content-Type': type};
  if (hasKey()) headers.Authorization = `Bearer ${utf8(sessionStorage.getItem(KEY))}`;
  let response;
  try {
    response = await fetch(`api/v1${path}`, {method, headers, signal, body: body instanceof Blob ? body : JSON.stringify(body)});
  } catch {
    // A browser does not send a file that has changed on disk since it was chosen.
    const stale = body instanceof File && await body.slice(0, 1).arrayBuffer().then(() => false, () => true);
    throw new Error(stale ? `${body.name} has changed or moved. Choose it again.` : 'The service does not answer. Is it running?');
  }
  if (!response.ok) {
    const answer = await response.json().catch(() => null);
    throw Object.assign(new Error(answer?.detail ?? `The service answered ${response.status}.`), {status: response.status});
  }
  return response;
}

export const get = async path => (await send('GET', path)).json();
export const post = async (path, body, type) => (await send('POST', path, body, type)).json();

/** Whether a failure lies in what was sent, and not in the service or the way to it. */
export const isRefusal = failure => [400, 413, 415, 422].includes(failure.status);

/** Posts a file, and yields each line of JSON of the answer as it comes. */
export async function* feed(path, file, signal) {
  const reader = (await send('POST', path, file, 'text/csv', signal)).body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (rest + piece.value).split('\n');
    rest = lines.pop();
    yield* lines.map(line => JSON.parse(line));
  }
}
