// Small pictures of crossings, fetched one at a time in the order in which they are shown.
import { h, redraw } from '../dom.js';
import { ask } from '../kit.js';
import { player, stage } from './state.js';

const addresses = new Map(); // by the crossing's key; null if there is no picture
let wanted = [];
let fetching = false;

// cut is the square around a vehicle, in shares of the picture. An added vehicle has only its point on the line.
function cut({ track, box, at }) {
  const [width, height] = stage.size;
  const side = Math.min(track ? Math.max(1.7 * Math.max((box.right - box.left) * stage.aspect, box.bottom - box.top), 64) : height / 4, height, width * stage.aspect);
  const [x, y] = track ? [(box.left + box.right) / 2, (box.top + box.bottom) / 2] : [at.x, at.y - side / 5];
  const w = side / stage.aspect / width, h = side / height;
  return { x: Math.max(0, Math.min(x / width - w / 2, 1 - w)), y: Math.max(0, Math.min(y / height - h / 2, 1 - h)), w, h };
}

export async function want(crossings) {
  wanted = crossings;
  if (fetching || !player.filmed) return;
  fetching = true;
  for (let next; next = wanted.find(({ key }) => !addresses.has(key)); redraw()) {
    const jpeg = await ask('GET', 'thumbnail', { t: next.time_s, pixels: 160, ...cut(next) }).catch(() => null); // the player tells why
    addresses.set(next.key, jpeg && URL.createObjectURL(jpeg));
  }
  fetching = false;
}

export function thumbnail(crossing) {
  const part = cut(crossing), { box, at, track, key } = crossing;
  const x = value => `${100 * (value / stage.size[0] - part.x) / part.w}%`, y = value => `${100 * (value / stage.size[1] - part.y) / part.h}%`;
  const [left, top, right, bottom] = track ? [box.left, box.top, box.right, box.bottom] : [at.x - 2, at.y - 2, at.x + 2, at.y + 2];
  return h('span.thumbnail', h('span.outline', { style: { left: x(left), top: y(top), right: `calc(100% - ${x(right)})`, bottom: `calc(100% - ${y(bottom)})` } }),
    addresses.get(key) && h('img', { src: addresses.get(key), alt: '' }));
}
