// What both pages share: language, calls to the server, keys, messages, controls and the frame around them.
import { h, isTyping, mount, redraw } from './dom.js';

const language = document.documentElement.lang;

let farewell = null; // all that the page shows once it is finished

export const say = (english, indonesian) => language === 'id' ? indonesian : english;

export const figure = (number, digits = 0) =>
  number.toLocaleString(language, { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const classes = ['MC', 'LV', 'HV', 'UM'];

export const classNames = {
  MC: say('Motorcycle', 'Sepeda motor'), LV: say('Light vehicle', 'Kend. ringan'),
  HV: say('Heavy vehicle', 'Kend. berat'), UM: say('Unmotorised', 'Tak bermotor'), all: say('All', 'Semua'),
};

export const directionNames = { forward: say('forward', 'maju'), reverse: say('reverse', 'balik') };

export const turnNames = {
  left: say('left', 'belok kiri'), straight: say('straight', 'lurus'), right: say('right', 'belok kanan'),
  left_on_red: say('left on red', 'belok kiri langsung'), right_on_red: say('right on red', 'belok kanan langsung'),
  u_turn: say('U-turn', 'putar balik'),
};

/** The survey's own clock, some seconds after start (RFC 3339); without a start, the time elapsed. */
export function clock(seconds, start) {
  const wall = start ? Date.parse(start.replace(/(Z|[-+]\d\d:\d\d)$/, 'Z')) : 0;
  return new Date(wall + Math.round(seconds * 1000)).toISOString().slice(11, 19);
}

/** Calls the server. A failure becomes an Error whose message is for the user. */
export async function ask(method, path, query = {}, body, signal) {
  if (farewell) return new Promise(() => {}); // the server has gone, and the page has no more to do
  const content = body instanceof Blob ? body : JSON.stringify(body);
  const reply = await fetch(`${path}?${new URLSearchParams(query)}`, { method, body: content, signal }).catch(error => {
    throw signal?.aborted ? error : new Error(say('cacah does not answer. Was it stopped in the terminal?', 'cacah tidak menjawab. Apakah dihentikan di terminal?'));
  });
  if (!reply.ok) throw new Error(await reply.text());
  if (reply.status === 204) return null;
  return reply.headers.get('Content-Type') === 'image/jpeg' ? reply.blob() : reply.json();
}

/** Keeps unsaved work through a reload of this tab. */
export const keep = (name, value) => sessionStorage.setItem(location.pathname + name, JSON.stringify(value));
export const kept = name => JSON.parse(sessionStorage.getItem(location.pathname + name));

let notice = null;

/** Shows a message for a few seconds. A failure, or a message with buttons, stays until it is closed. */
export function tell(text, { failure, buttons } = {}) {
  const mine = notice = text && { text, failure, buttons };
  if (!failure && !buttons) setTimeout(() => { if (notice === mine) { notice = null; redraw(); } }, 4500);
  redraw();
}

addEventListener('unhandledrejection', ({ reason }) => reason?.name === 'AbortError' || tell(reason?.message, { failure: true }));

export const kbd = key => key && h('kbd', key);

/** A button that shows its key. The label may be a symbol, with a title that says what it does. */
export const button = (label, onclick, { key, ...props } = {}) =>
  h('button', { type: 'button', onclick, 'aria-label': props.title, ...props }, label, kbd(key));

export const field = (label, control) => h('label.field', h('span', label), control);

/** A list to choose from; options are [value, label] pairs. */
export const choice = (value, options, choose, props = {}) =>
  h('select', { value, onchange: event => choose(event.target.value), ...props },
    options.map(([option, label]) => h('option', { value: option }, label)));

export const table = (headings, rows) => h('table',
  h('thead', h('tr', headings.map(heading => h('th', heading)))),
  h('tbody', rows.map(row => h('tr', row.map(cell => h('td', cell))))));

/** Splits items into lists of those that have the same values. */
export function groups(items, values) {
  const found = new Map();
  for (const item of items) {
    const key = JSON.stringify(values(item));
    (found.get(key) ?? found.set(key, []).get(key)).push(item);
  }
  return [...found.values()];
}

export const chip = vehicleClass => h('span.chip', { class: vehicleClass, title: classNames[vehicleClass] }, classes.includes(vehicleClass) ? vehicleClass : '?');

export const remarks = list => list?.map(({ at, text }) => h('p.note.warning', at && h('b', `${at}: `), text));

// After a click, Space and the arrows belong to the page again and not to the control that was clicked.
let byMouse = false;
addEventListener('pointerdown', () => { byMouse = true; }, true);
addEventListener('click', ({ target }) => byMouse && target.closest?.('button, [type=checkbox], [type=range]')?.blur());
addEventListener('change', ({ target }) => byMouse && target.matches('select, [type=file]') && target.blur());

function press(event, keys) {
  byMouse = false;
  const key = (event.ctrlKey || event.metaKey ? 'Ctrl+' : '') + (event.shiftKey && event.key.match(/^(Arrow|[a-z]$)/i) ? 'Shift+' : '') +
    (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  if (isTyping()) {
    if (!['Enter', 'Escape', 'Ctrl+S'].includes(key)) return;
    event.target.blur();
    if (key !== 'Ctrl+S') return redraw();
  }
  const ownKey = event.target.matches('select') ? !key.startsWith('Ctrl')
    : event.target.matches('[type=range]') ? key.startsWith('Arrow') : event.target.matches('button, input') && ['Enter', ' '].includes(key);
  if (keys[key] && !ownKey && !event.altKey) {
    event.preventDefault();
    keys[key]();
    redraw();
  }
}

/** Stops the server, and leaves only a last word on the page. */
export async function finish(...lastWord) {
  await ask('POST', 'finish');
  farewell = h('main.farewell', h('h1', say('Finished', 'Selesai')), lastWord, h('p.hint', say('You can close this tab.', 'Tab ini boleh ditutup.')));
  redraw();
}

/** Runs a page: header and body give its parts, keys its keys at the moment, and unsaved whether leaving would lose work. */
export function run({ title, header, body, keys, unsaved }) {
  document.title = `${title} · cacah`;
  addEventListener('keydown', event => farewell || press(event, keys()));
  addEventListener('beforeunload', event => !farewell && unsaved() && event.preventDefault());
  mount(() => farewell ?? [
    h('header', h('img', { src: 'pages/icon.svg', alt: 'cacah' }), h('h1', title), header()),
    body(),
    notice && h('.notice', { role: 'alert', class: notice.failure && 'failure' }, h('span', notice.text),
      notice.buttons?.map(([label, act]) => button(label, () => { notice = null; act(); })),
      button('✕', () => { notice = null; }, { title: say('Close', 'Tutup') })),
  ]);
}

/** Fetches what a page starts from. If that fails, the reason is all that the page shows. */
export const opening = path => ask('GET', path).catch(error => {
  mount(() => h('main.farewell', h('p.note.problem', error.message)));
  throw error;
});
