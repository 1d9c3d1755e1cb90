// The page that marks a site.
import { h, reveal } from '../dom.js';
import { button, finish, kbd, remarks, run, say, tell } from '../kit.js';
import { changed, check, checking, draft, opened, player, redo, save, stage, undo, unsaved } from './draft.js';
import { discard, focus, marks } from './marks.js';
import { start, startTime } from './start.js';
import * as forms from './steps.js';
import * as tools from './tools.js';
import { runTrial, trial, trialShapes, tried } from './trial.js';

const steps = {
  lines: [say('Counting lines', 'Garis hitung'), forms.lines],
  traps: [say('Speed trap', 'Ruas ukur kecepatan'), forms.traps],
  ground: [say('Ground scale', 'Skala jalan'), forms.ground],
  queues: [say('Queue and signal', 'Antrian dan sinyal'), forms.queues],
  movements: [say('Turns', 'Pergerakan belok'), forms.movements],
  start: [say('Start time', 'Waktu mulai'), start],
  trial: [say('Try it', 'Uji coba'), () => trial(tryIt)],
};

// place reads where the draft's problem lies, as in "queues[0].zone".
function place() {
  const [, key, index] = check.problem?.at.match(/^(\w+)(?:\[(\d+)\])?/) ?? [];
  return { step: key in steps ? key : 'lines', name: draft.site[key]?.[index]?.name };
}

// sound tells whether the draft can be used. If not, it shows why.
async function sound() {
  await changed().catch(() => {}); // saving then tells of a server that is gone, and offers the draft
  if (!check.problem) return true;
  focus.step = place().step;
  tell(`${steps[focus.step][0]}: ${check.problem.text}`);
  return false;
}

const saveIt = async () => await sound() && save();

async function tryIt() {
  focus.step = 'trial';
  if (await sound()) await runTrial();
}

async function finishIt() {
  if (unsaved() && !await saveIt()) {
    if (check.problem) tell(`${say('Not saved', 'Belum tersimpan')}. ${check.problem.text}`, { buttons: [[say('Finish without saving', 'Selesai tanpa menyimpan'), finish]] });
    return;
  }
  await finish(tools.hasLines() && h('p', say(`The site is in ${opened.file}. The terminal shows the command that counts it.`,
    `Lokasi tersimpan di ${opened.file}. Perintah untuk menghitungnya tampil di terminal.`)));
}

function stepView([key, [title, body]], i) {
  const open = focus.step === key, faulty = check.problem && place().step === key;
  const done = !faulty && ({ start: startTime(), trial: tried() }[key] ?? draft.site[key]);
  const state = faulty && !check.problem.todo ? 'faulty' : done && 'done';
  const name = place().name;
  return h('section.step', { class: open && 'open', ref: reveal(open && key) },
    h('button.title', { id: `step-${key}`, 'aria-expanded': open, onclick: () => { focus.step = key; tools.drop(); } },
      h('span.badge', { class: state }, { faulty: '!', done: '✓' }[state] ?? i + 1), h('span', title),
      h('span.hint', ['traps', 'ground', 'queues', 'movements'].includes(key) && !draft.site[key] && say('optional', 'opsional'))),
    open && h('.content', body(draft.site)),
    faulty && tools.hasLines() && h('p.note', { class: check.problem.todo ? 'todo' : 'problem' }, name && h('b', `${name}: `), check.problem.text));
}

function guide() {
  if (tools.tool) {
    return h('.guide.active', h('span', tools.hint()),
      tools.canEnd() && button(say('End the zone', 'Akhiri zona'), tools.end, { key: 'Enter' }),
      tools.tool.points.length > 0 && button(say('Back', 'Mundur'), tools.back, { key: '⌫' }),
      button(say('Cancel', 'Batal'), tools.drop, { key: 'Esc' }));
  }
  if (!tools.hasLines()) {
    return h('.guide', h('span', say('Find a clear moment with the slider, then press “Draw a line”.', 'Cari gambar yang jelas dengan penggeser, lalu tekan “Gambar garis”.')));
  }
  return h('.guide', h('span', say('Drag a dot or a line to move it. Click an arrow to flip it. The wheel zooms. ',
    'Tarik titik atau garis untuk memindahkan. Klik panah untuk membalik. Roda tetikus memperbesar. '), kbd('Del'), say(' removes.', ' menghapus.')));
}

// A mark that is half drawn holds parts of the draft, so it ends before the draft is replaced.
const stepBack = () => tools.tool ? tools.back() : undo();
const stepOn = () => { tools.drop(); redo(); };

function keys() {
  const drawing = (step, draw) => () => { if (step === 'lines' || tools.hasLines()) { focus.step = step; draw(); } };
  const skip = seconds => () => player.seek(player.time + seconds);
  return {
    ...player.keys(), ...stage.keys(), ArrowLeft: skip(-1), ArrowRight: skip(1), 'Shift+ArrowLeft': skip(-10), 'Shift+ArrowRight': skip(10),
    L: drawing('lines', tools.drawLine), P: drawing('traps', tools.drawTrap), R: drawing('ground', tools.drawRectangle),
    Q: drawing('queues', tools.drawZone), E: drawing('movements', tools.drawExit), T: tryIt,
    G: () => Object.assign(focus, { grid: !focus.grid || focus.step !== 'ground', step: 'ground' }),
    'Ctrl+S': saveIt, 'Ctrl+Z': stepBack, 'Ctrl+Y': stepOn, 'Ctrl+Shift+Z': stepOn,
    Escape: tools.drop, Enter: () => tools.canEnd() && tools.end(),
    Delete: () => tools.tool || discard(focus.mark), Backspace: () => tools.tool ? tools.back() : discard(focus.mark),
  };
}

run({
  title: say('Mark the site', 'Tandai lokasi'),
  keys,
  unsaved,
  header: () => [
    h('span.file', `${opened.name} → ${opened.file}`),
    h('span.status', { id: 'status', class: unsaved() ? 'pending' : tools.hasLines() && 'current' },
      unsaved() ? say('Not saved', 'Belum tersimpan') : tools.hasLines() && say('Saved', 'Tersimpan')),
    button(say('Undo', 'Urungkan'), stepBack, { key: 'Ctrl+Z', disabled: draft.past.length === 0 && !tools.tool, id: 'undo' }),
    button(say('Redo', 'Ulangi'), stepOn, { key: 'Ctrl+Y', disabled: draft.future.length === 0 }),
    button(say('Save', 'Simpan'), saveIt, { key: 'Ctrl+S', class: 'primary', id: 'save' }),
    button(say('Finish', 'Selesai'), finishIt, { id: 'finish' }),
  ],
  body: () => h('main',
    h('.screen', guide(),
      stage.view(player, [marks(), focus.step === 'trial' && trialShapes(), tools.tool && h('g.preview', tools.preview())],
        { press: tools.tool && tools.press, click: () => { focus.mark = null; } }),
      player.view(startTime())),
    h('aside.marking', { 'aria-busy': checking !== null }, h('.steps', Object.entries(steps).map(stepView)),
      check.warnings?.length > 0 && h('.warnings', remarks(check.warnings)))),
});
player.seek(0);
changed();
