// The site as it is being marked, in the site file's own form, so that keys which the page does not know pass through.
import { redraw } from '../dom.js';
import { ask, keep, kept, opening, say, tell } from '../kit.js';
import { Player } from '../player.js';
import { Stage } from '../stage.js';

export const opened = await opening('site');
const { width, height, pixel_aspect: aspect, duration_s: duration, fps } = opened.recording;

export const draft = {
  site: { ...opened.site, lines: opened.site.lines ?? [], frame: opened.site.frame ?? [width, height] },
  digest: opened.digest, // of the file that the draft is based on
  saved: '', // the site as that file has it
  past: [],
  future: [],
};

/** The server's verdict on the draft, with the grid and what else it worked out. */
export let check = {};

const text = () => JSON.stringify(draft.site);
export const unsaved = () => text() !== draft.saved;

draft.saved = text();
fitFrame(draft.site);
if (opened.recording.untimed) draft.site.fps = fps;
const earlier = kept('draft');
if (earlier && earlier.saved !== JSON.stringify(earlier.site)) Object.assign(draft, earlier);

const [frameWidth, frameHeight] = draft.site.frame;
export const stage = new Stage(draft.site.frame, aspect * (width / height) / (frameWidth / frameHeight));
export const player = new Player(duration, fps, () => stage.width);

// fitFrame stretches marks that were made on a picture of another shape, which could not be counted with this one.
function fitFrame(site) {
  const [x, y] = [width / site.frame[0], height / site.frame[1]];
  if ([1, aspect].some(wide => Math.abs(wide * x / y - 1) <= 0.015)) return;
  const queues = site.queues ?? [];
  for (const numbers of [
    ...site.lines.flatMap(line => [line.from, line.to, line.towards]), ...groundPoints(site).map(point => point.pixel),
    ...queues.flatMap(queue => [...queue.zone, queue.signal?.head ?? []]),
  ]) numbers.forEach((value, i) => { numbers[i] = Math.round(value * (i % 2 ? y : x)); });
  site.frame = [width, height];
  tell(say('The site was marked on a picture of another shape. Check every mark before you save.',
    'Lokasi ini ditandai pada gambar dengan bentuk lain. Periksa semua tanda sebelum menyimpan.'), { buttons: [] });
}

export function groundPoints(site = draft.site) { return Array.isArray(site.ground) ? site.ground : []; }

/** Makes a change that can be undone. Changes that pass the same gesture, such as one drag, are undone together. */
export function edit(change, gesture = {}) {
  const before = text();
  change(draft.site);
  for (const key of ['ground', 'traps', 'queues', 'movements']) if (draft.site[key]?.length === 0) delete draft.site[key];
  if (text() === before) return;
  if (!gesture.begun) draft.past.push(before);
  gesture.begun = true;
  draft.future = [];
  changed();
}

function travel(from, to) {
  if (from.length === 0) return;
  to.push(text());
  draft.site = JSON.parse(from.pop());
  changed();
}

export const undo = () => travel(draft.past, draft.future);
export const redo = () => travel(draft.future, draft.past);

const remember = () => keep('draft', { ...draft, past: draft.past.slice(-30), future: [] });

/** The check under way, or null. */
export let checking = null;

/** Keeps the draft and has it checked. The promise ends when the verdict is on the draft as it then is. */
export function changed() {
  remember();
  redraw();
  return checking ??= recheck().finally(() => { checking = null; redraw(); });
}

async function recheck() {
  for (let asked; asked !== text(); redraw()) {
    asked = text();
    const verdict = await ask('POST', 'check', {}, draft.site);
    check = { ...verdict, problem: unfinished(draft.site) ?? verdict.problem };
  }
}

// unfinished finds what is yet to be drawn or typed. No length is ever guessed, since a guess would pass for a measurement.
function unfinished({ lines, ground, traps = [], queues = [] }) {
  const blank = values => values.includes(null);
  const unmeasured = traps.findIndex(trap => trap.length_m === null);
  const untimed = queues.findIndex(queue => blank(Object.values(queue.signal ?? {})));
  if (lines.length === 0) return { at: 'lines', todo: true, text: say('Draw a counting line first.', 'Gambar dulu satu garis hitung.') };
  if (unmeasured >= 0) {
    return { at: `traps[${unmeasured}]`, todo: true, text: say('Type the length that you measured on the road.', 'Ketik panjang yang Anda ukur di jalan.') };
  }
  if (ground && blank(Array.isArray(ground) ? ground.flatMap(point => point.metres) : Object.values(ground))) {
    return { at: 'ground', todo: true, text: say('Type the metres that you measured on the road.', 'Ketik ukuran meter yang Anda ukur di jalan.') };
  }
  if (untimed >= 0) {
    return { at: `queues[${untimed}]`, todo: true, text: say('Type the cycle, the green and when a green starts.', 'Ketik waktu siklus, hijau, dan saat hijau mulai.') };
  }
  return null;
}

/** Writes the site file, and tells whether that worked. */
export async function save() {
  const sent = text();
  let reply;
  try {
    reply = await ask('PUT', 'site', { digest: draft.digest }, draft.site);
  } catch (error) {
    tell(error.message, { failure: true, buttons: [[say('Download the marks', 'Unduh tanda'), download]] });
    return false;
  }
  if (reply.conflict) {
    tell(say(`${opened.file} was changed by another program.`, `${opened.file} telah diubah oleh program lain.`), { failure: true, buttons: [
      [say('Keep my marks', 'Pakai tanda saya'), () => { draft.digest = reply.digest; save(); }],
      [say('Load the file', 'Muat berkasnya'), () => { draft.saved = text(); keep('draft', null); location.reload(); }],
    ] });
    return false;
  }
  Object.assign(draft, { digest: reply.digest, saved: sent });
  tell(say(`Saved as ${opened.file}`, `Tersimpan sebagai ${opened.file}`));
  remember();
  return true;
}

// download rescues the draft when it cannot be saved. JSON is YAML too.
function download() {
  const href = URL.createObjectURL(new Blob([JSON.stringify(draft.site, null, 1)]));
  Object.assign(document.createElement('a'), { href, download: 'site.yaml' }).click();
}
