// The steps in which marks are drawn. Each is named after its key in the site file.
import { h } from '../dom.js';
import { button, choice, field, figure, say, turnNames } from '../kit.js';
import { check, draft, edit, groundPoints, player } from './draft.js';
import { hint, item, lineField, nameInput, numberField, removeButton, set } from './forms.js';
import { focus } from './marks.js';
import { corners, flip, rectangleOf } from './site.js';
import * as tools from './tools.js';

const metres = value => `${figure(value, 1)} m`;
const drawButton = (label, draw, id, key) => button(label, draw, { id, key, class: 'primary', disabled: id !== 'draw-line' && !tools.hasLines() });

export const lines = ({ lines }) => [
  hint('Vehicles are counted where their wheels cross a line. Draw the stop line from kerb to kerb. The arrow shows “forward”.',
    'Kendaraan dihitung saat rodanya melintasi garis. Gambar garis henti dari tepi ke tepi jalan. Panah menunjukkan arah “maju”.'),
  lines.map((line, i) => item(line, h('.row',
    nameInput('lines', line), check.widths_m?.[i] != null && h('span.measure', metres(check.widths_m[i])),
    button(say('Flip', 'Balik'), () => edit(() => flip(line)), { title: say('Flip the arrow', 'Balik panah') }), removeButton(line)))),
  drawButton(say('Draw a line', 'Gambar garis'), tools.drawLine, 'draw-line', 'L'),
];

export const traps = ({ lines, traps = [] }) => [
  hint('For speeds, vehicles are timed between two lines. Measure the distance between them on the road; 45 m is usual.',
    'Untuk kecepatan, waktu tempuh diukur di antara dua garis. Ukur jaraknya di jalan; lazimnya 45 m.'),
  traps.map((trap, i) => item(trap,
    h('.row', nameInput('traps', trap), removeButton(trap)),
    h('.row', lineField(say('From', 'Dari'), trap, 'entry'), lineField(say('To', 'Ke'), trap, 'exit'),
      numberField(say('Length (m)', 'Panjang (m)'), lengthOf(trap), length => setLength(trap, length), { least: 1, most: 1000, name: 'trap-length' })),
    groundPoints().length > 0 && check.traps?.[i]?.ground_length_m != null && groundLength(check.traps[i]))),
  h('.row', drawButton(say('Draw a trap', 'Gambar ruas ukur'), tools.drawTrap, 'draw-trap', 'P'),
    button(say('Use two lines', 'Pakai dua garis'), () => edit(site => tools.addTrap(site, lines.at(-1), lines[0])), { disabled: !tools.hasLines(2) })),
];

// A site file may leave a trap's length to its default; null is one that is yet to be typed.
const lengthOf = ({ length_m: length = 45 }) => length;

// setLength also gives the length to a ground scale that rests on the same two lines.
function setLength(trap, length) {
  const { ground } = draft.site;
  trap.length_m = length;
  if (ground?.lines?.includes(trap.entry) && ground.lines.includes(trap.exit)) ground.distance_m = length;
}

const groundLength = ({ length_m: typed, ground_length_m: found }) => h('p', { class: Math.abs(found / typed - 1) > 0.05 ? 'note warning' : 'hint' },
  say(`By the ground points it is ${metres(found)} long.`, `Menurut titik acuan, panjangnya ${metres(found)}.`));

export function ground({ ground, traps }) {
  const fromTrap = () => edit(site => { site.ground = { lines: [traps[0].exit, traps[0].entry], distance_m: lengthOf(traps[0]), width_m: null }; });
  const addPoint = button(say('Add a point', 'Tambah titik'), tools.drawPoint, { id: 'draw-point', disabled: !tools.hasLines() });
  if (!ground) {
    return [
      hint('Queue lengths need a scale. Mark a long rectangle on the road that you have measured, or use the trap if its lines run from kerb to kerb.',
        'Panjang antrian memerlukan skala. Tandai persegi panjang di jalan yang sudah diukur, atau pakai ruas ukur jika garisnya dari tepi ke tepi.'),
      h('.row.wrap', drawButton(say('Draw a rectangle', 'Gambar persegi panjang'), tools.drawRectangle, 'draw-ground', 'R'),
        button(say('Use the trap', 'Pakai ruas ukur'), fromTrap, { disabled: !traps, id: 'use-trap' }), addPoint),
    ];
  }
  return [
    hint('The squares are 1 m. If the scale is right, they run along the kerbs, and a car is about 4 long.',
      'Tiap kotak 1 m. Jika skalanya benar, garisnya sejajar tepi jalan dan panjang mobil sekitar 4 kotak.'),
    ground.lines ? groundLines(ground) : groundList(ground),
    h('.row.wrap', h('label.check', h('input', { type: 'checkbox', checked: focus.grid, onchange: () => { focus.grid = !focus.grid; } }),
      say('Grid', 'Kisi'), h('kbd', 'G')), !ground.lines && addPoint,
    button(say('Start over', 'Hapus skala'), () => edit(site => { delete site.ground; }))),
  ];
}

const groundLines = ground => item(ground,
  h('.row', lineField(say('First line', 'Garis pertama'), ground.lines, 0), lineField(say('Second line', 'Garis kedua'), ground.lines, 1)),
  h('.row', numberField(say('Road’s width (m)', 'Lebar jalan (m)'), ground.width_m, width => { ground.width_m = width; }, { least: 1, most: 200, name: 'width' }),
    numberField(say('Between them (m)', 'Jarak antargaris (m)'), ground.distance_m, length => { ground.distance_m = length; }, { least: 1, most: 5000 })));

function groundList(points) {
  const size = rectangleOf(points);
  const resize = (width, length) => corners(width, length).forEach((place, i) => { points[i].metres = place; });
  if (size) {
    return item(points, h('.row',
      numberField(say('Across, 1 to 2 (m)', 'Lebar, 1 ke 2 (m)'), size[0], width => resize(width, size[1]), { least: 0.5, most: 1000, name: 'width' }),
      numberField(say('Along, 2 to 3 (m)', 'Panjang, 2 ke 3 (m)'), size[1], length => resize(size[0], length), { least: 0.5, most: 1000, name: 'length' })));
  }
  return points.map((point, i) => item(point, h('.row', h('b.index', i + 1),
    ['x', 'y'].map((axis, n) => numberField(`${axis} (m)`, point.metres[n], value => { point.metres[n] = value; })), removeButton(point))));
}

export const queues = ({ queues = [] }) => [
  hint('Outline the lanes behind the stop line. Queues, saturation flow and delay are measured there.',
    'Kelilingi lajur di belakang garis henti. Antrian, arus jenuh, dan tundaan diukur di sana.'),
  queues.map(queue => item(queue,
    h('.row', nameInput('queues', queue), removeButton(queue)),
    h('.row', lineField(say('Stop line', 'Garis henti'), queue, 'stop_line'), signalField(queue)),
    queue.signal && 'cycle_s' in queue.signal && timing(queue.signal))),
  drawButton(say('Draw a queue zone', 'Gambar zona antrian'), tools.drawZone, 'draw-zone', 'Q'),
];

function signalField(queue) {
  const kind = ['head', 'cycle_s', 'none'].find(key => key in (queue.signal ?? {})) ?? 'inferred';
  const signals = { inferred: null, none: { none: true }, cycle_s: { cycle_s: null, green_s: null, amber_s: 3, green_starts_s: null } };
  return field(say('Signal timing', 'Waktu sinyal'), choice(kind, [
    ['inferred', say('From the traffic', 'Dari arus')], ['head', say('From the lamps', 'Dari lampu')],
    ['cycle_s', say('Typed', 'Diketik')], ['none', say('No signal', 'Tanpa sinyal')],
  ], wish => wish === 'head' ? tools.drawHead(queue) : edit(() => set(queue, 'signal', signals[wish])), { name: 'signal' }));
}

function timing(signal) {
  const seconds = (label, key, least, most) => numberField(label, signal[key], value => { signal[key] = value; }, { least, most, name: key });
  return [
    h('.row', seconds(say('Cycle (s)', 'Siklus (det)'), 'cycle_s', 10, 600), seconds(say('Green (s)', 'Hijau (det)'), 'green_s', 1, 600),
      numberField(say('Amber (s)', 'Kuning (det)'), signal.amber_s ?? 0, value => set(signal, 'amber_s', value || null), { least: 0, most: 10 })),
    h('.row', seconds(say('A green starts at (s)', 'Hijau mulai pada (det)'), 'green_starts_s'),
      button(say('At this frame', 'Pada bingkai ini'), () => edit(() => { signal.green_starts_s = Math.round(player.time * 10) / 10; }))),
  ];
}

export function movements({ movements = [], traffic }) {
  const turns = Object.entries(turnNames).filter(([turn]) => turn !== (traffic === 'right' ? 'left_on_red' : 'right_on_red'));
  const guessed = check.movements?.length === movements.length && movements.some(movement => !movement.turn);
  const guess = i => check.movements?.[i] && !movements[i].turn ? `${turnNames[check.movements[i].turn]}?` : say('guess', 'tebak');
  return [
    hint('To count turns, draw a line across each exit of the junction. Then confirm which turn it is.',
      'Untuk menghitung belokan, gambar garis di tiap lengan keluar simpang. Lalu pastikan jenis pergerakannya.'),
    movements.map((movement, i) => item(movement,
      h('.row', lineField(say('From', 'Dari'), movement, 'entry'), lineField(say('To', 'Ke'), movement, 'exit'), removeButton(movement)),
      h('.inline', field(say('Turn', 'Gerakan'), choice(movement.turn ?? '', [['', guess(i)], ...turns], turn => edit(() => set(movement, 'turn', turn)), { name: 'turn' }))))),
    guessed && button(say('These turns are right', 'Semua gerakan ini benar'), () => edit(() => movements.forEach((movement, i) => { movement.turn ??= check.movements[i].turn; })), { id: 'confirm-turns' }),
    h('.row', drawButton(say('Draw an exit', 'Gambar jalan keluar'), tools.drawExit, 'draw-exit', 'E'),
      button(say('Use two lines', 'Pakai dua garis'), () => edit(tools.addMovement), { disabled: !tools.hasLines() })),
    field(say('Traffic keeps', 'Lalu lintas di sisi'), choice(traffic?.toLowerCase() ?? 'left',
      [['left', say('left, as in Indonesia', 'kiri, seperti di Indonesia')], ['right', say('right', 'kanan')]], side => edit(site => { site.traffic = side; }))),
  ];
}
