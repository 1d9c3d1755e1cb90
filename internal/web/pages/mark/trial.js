// The step that counts half a minute with the draft, and plays what was found.
import { h, redraw } from '../dom.js';
import { ask, button, chip, classes, clock, directionNames, figure, groups, remarks, say, table } from '../kit.js';
import { draft, player, stage } from './draft.js';
import { hint } from './forms.js';
import { startTime } from './start.js';

let found = null; // with the site that it was found with
let running = null;

export const tried = () => found?.site === JSON.stringify(draft.site);

export async function runTrial() {
  if (running) return;
  const site = JSON.stringify(draft.site);
  running = { percent: 0, stop: new AbortController() };
  player.seek(player.time);
  const asking = setInterval(async () => { const percent = await ask('GET', 'trial'); if (running) running.percent = percent; redraw(); }, 400);
  try {
    found = { ...await ask('POST', 'trial', { from: player.time }, draft.site, running.stop.signal), site };
  } finally {
    clearInterval(asking);
    running = null;
    redraw();
  }
  replay();
}

function replay() {
  player.time = found.from_s;
  player.play(Math.min(found.to_s, player.to));
}

export const trial = start => [
  hint('Counts 30 seconds from the moment shown, so find one when traffic moves. Watch that each vehicle gets one box, and lights up as it crosses a line.',
    'Menghitung 30 detik mulai dari gambar yang tampil, jadi cari saat arus bergerak. Pastikan tiap kendaraan mendapat satu kotak, yang menyala saat melintasi garis.'),
  running
    ? h('.row', h('progress', { max: 100, value: running.percent }), button(say('Stop', 'Hentikan'), () => running.stop.abort()))
    : h('.row', button(say('Try 30 seconds', 'Coba 30 detik'), start, { class: 'primary', id: 'try', key: 'T' }),
      found && button(say('Play again', 'Putar ulang'), replay)),
  found && results(),
];

function results() {
  const order = ({ line, direction }) => 2 * draft.site.lines.findIndex(({ name }) => name === line) + (direction === 'reverse');
  const rows = groups(found.crossings, c => [c.line, c.direction]).sort(([a], [b]) => order(a) - order(b));
  const speeds = (found.traps ?? []).map(trap => [trap.name, (trap.passages ?? []).map(passage => passage.speed_kmh).filter(Boolean)]);
  return h('', { id: 'tried' },
    !tried() && h('p.note.warning', say('The marks have changed since this try.', 'Tanda sudah berubah sejak percobaan ini.')),
    table([`${clock(found.from_s, startTime())}–${clock(found.to_s, startTime())}`, ...classes.map(chip)], rows.map(row => [
      [row[0].line, h('span.hint', ` ${directionNames[row[0].direction]}`)], ...classes.map(name => row.filter(c => c.class === name).length)])),
    speeds.filter(([, kmh]) => kmh.length > 0).map(([name, kmh]) => {
      const mean = figure(kmh.length / kmh.reduce((sum, speed) => sum + 1 / speed, 0));
      return h('p', say(`Trap ${name}: ${kmh.length} timed, at ${mean} km/h.`, `Ruas ukur ${name}: ${kmh.length} terukur, ${mean} km/jam.`));
    }),
    remarks(found.warnings));
}

/** The vehicles at the time of the picture, each with its way so far. */
export function trialShapes() {
  if (!found) return null;
  const time = player.shown, scale = [stage.size[0] / found.picture.width, stage.size[1] / found.picture.height];
  const fit = numbers => numbers.map((value, i) => value * scale[i % 2]);
  const foot = ([left, , right, bottom]) => [(left + right) / 2, bottom];
  return h('g.vehicles', found.tracks.map(({ id, class: name, samples }) => {
    const next = samples.findIndex(sample => sample[0] >= time);
    if (next < 0 || samples[0][0] > time) return null;
    const [before, after] = [samples[Math.max(next - 1, 0)], samples[next]], share = (time - before[0]) / (after[0] - before[0] || 1);
    const box = fit(before.slice(1).map((value, i) => value + share * (after[i + 1] - value)));
    const crossing = found.crossings.some(c => c.track === id && c.time_s <= time && time < c.time_s + 0.5);
    return h('g', { class: `${name} ${crossing ? 'crossing' : ''}` },
      stage.path('polyline', [...samples.slice(0, next).map(sample => foot(fit(sample.slice(1)))), foot(box)]), stage.box('', box));
  }));
}
