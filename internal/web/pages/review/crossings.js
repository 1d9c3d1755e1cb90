// The half of the page in which crossings are looked at and corrected.
import { h, reveal } from '../dom.js';
import { ask, button, chip, choice, classes, classNames, field, figure, kbd, say, tell, turnNames } from '../kit.js';
import { minus, plus } from '../stage.js';
import { busy, change, flow, flowChoice, flowShape, go, inTurn, lineOf, place, player, stage, survey, timeOf } from './state.js';
import { thumbnail, want } from './thumbnails.js';

const pageSize = 48;
const doubtful = 0.5;

let cards = [];
let chosen = null; // the key of the selected card
let adding = null; // the missed vehicle, while it is being added

const index = () => cards.findIndex(card => card.key === chosen);
const current = () => cards[index()];
const bin = () => survey.bins[place.bin];
const deleted = card => card.verdict?.action === 'delete';

async function load() {
  const { start_s, end_s } = bin() ?? {};
  cards = await ask('GET', 'crossings', { ...flow(), start_s, end_s });
  cards.sort((a, b) => place.order === 'doubt' && b.doubt - a.doubt || a.time_s - b.time_s);
}

/** Shows the bin in hand, at a card or else at the first one that has no verdict. */
export async function open(key) {
  await load();
  select(cards.find(card => card.key === key) ?? cards.find(card => !card.verdict) ?? cards[0]);
}

function select(card) {
  adding = null;
  chosen = card?.key;
  const { start_s = 0, end_s } = bin() ?? {};
  player.limit(Math.max(0, start_s - 2), end_s + 2);
  player.seek(card?.time_s ?? start_s);
  if (card) stage.look([card.at.x, card.at.y]);
}

const move = by => inTurn(() => select(cards[Math.max(0, Math.min(index() + by, cards.length - 1))]));
const visit = wish => inTurn(() => { go(wish); return open(); });
const turnBin = by => survey.bins[place.bin + by] && visit({ bin: place.bin + by });

// record stores a verdict, or without an action withdraws one. Undoing it comes back to this card.
async function record(verdict, before) {
  const there = { ...place };
  await change(() => ask('POST', 'verdict', {}, verdict), async () => {
    await ask('POST', 'verdict', {}, before ?? { key: verdict.key });
    go(there);
    await open(verdict.key);
  });
  await load();
}

// judge applies what decide makes of the selected card, and goes on to the next.
async function judge(decide) {
  const card = current(), next = cards[index() + 1];
  if (!card) return;
  const verdict = decide(card);
  if (verdict) await record({ ...verdict, key: card.key }, card.verdict);
  if (verdict && deleted(card)) return; // it is restored, and stays in view
  select(next ?? current() ?? cards.at(-1));
  if (!next) tell(say('That was the last one of this period.', 'Itu yang terakhir pada periode ini.'));
}

const accept = () => inTurn(() => judge(card => !card.verdict && { action: 'confirm' }));
const toggleDelete = () => inTurn(() => judge(card => deleted(card) || !card.track ? {} : { action: 'delete' }));

const classify = name => inTurn(() => adding ? add(name) : judge(card => {
  if (!card.track) return { ...card.verdict, class: name };
  return name === card.given ? { action: 'confirm' } : { action: 'class', class: name };
}));

async function replay() {
  const card = current();
  if (!card) return;
  player.time = Math.max(player.from, card.time_s - 1.5);
  if (await player.play(Math.min(card.time_s + 1.5, player.to))) player.seek(card.time_s);
}

const startAdding = () => inTurn(() => {
  adding = { at: null, exit: '' };
  player.seek(player.time);
});

// onLine is the point of the line in hand that is nearest to another.
function onLine(point) {
  const { from, to } = lineOf(flow()), along = minus(to, from), [x, y] = minus(point, from);
  return plus(from, along, Math.max(0, Math.min((x * along[0] + y * along[1]) / Math.hypot(...along) ** 2, 1)));
}

async function add(name) {
  const { from, to } = lineOf(flow()), [x, y] = adding.at ?? plus(from, minus(to, from), 0.5);
  const verdict = { action: 'add', key: `added-${crypto.randomUUID().slice(0, 13)}`, class: name, time_s: Math.round(player.time * 1000) / 1000, ...flow(), at: { x, y }, exit: adding.exit };
  await record(verdict);
  adding = null;
  if (cards.some(card => card.key === verdict.key)) chosen = verdict.key;
  tell(say(`Added at ${timeOf(verdict.time_s)}: ${classNames[name]}`, `Ditambahkan pada ${timeOf(verdict.time_s)}: ${classNames[name]}`));
}

export function keys() {
  const perRow = () => getComputedStyle(document.querySelector('.cards')).gridTemplateColumns.split(' ').length;
  const shared = { ...Object.fromEntries(classes.map((name, i) => [i + 1, () => classify(name)])), Escape: () => { adding = null; } };
  return adding ? shared : {
    ...shared, Enter: accept, Delete: toggleDelete, Backspace: toggleDelete, A: startAdding, R: replay,
    ArrowLeft: () => move(-1), ArrowRight: () => move(1), ArrowUp: () => move(-perRow()), ArrowDown: () => move(perRow()),
    '[': () => turnBin(-1), ']': () => turnBin(1),
  };
}

function cardView(card) {
  const mark = {
    confirm: '✓', delete: say('deleted', 'dihapus'), add: say('added', 'ditambah'), class: say(`was ${card.given}`, `semula ${card.given}`),
  }[card.verdict?.action] ?? (card.doubt >= doubtful && say('doubtful', 'ragu'));
  const isChosen = card.key === chosen;
  return h('button.card', {
    class: `${card.class} ${card.verdict?.action ?? ''} ${isChosen ? 'chosen' : ''}`, tabindex: -1, onclick: () => select(card), ondblclick: replay,
    ref: reveal(isChosen && chosen),
  }, thumbnail(card), h('span.caption', chip(card.class), h('time', timeOf(card.time_s))), mark && h('span.verdict', mark));
}

function binName({ start_s, end_s, start, coverage }) {
  const cut = text => survey.site.bin_ns % 60e9 ? text : text.slice(0, 5);
  const day = survey.duration_s > 86400 ? `${start.slice(5, 10)} ` : '';
  return `${day}${cut(timeOf(start_s))}–${cut(timeOf(end_s))}${coverage < 0.99 ? ' *' : ''}`;
}

function gallery() {
  const first = Math.floor(Math.max(index(), 0) / pageSize) * pageSize, page = cards.slice(first, first + pageSize);
  const standing = cards.filter(card => !deleted(card)), seen = cards.filter(card => card.verdict).length;
  want([...page.slice(Math.max(index(), 0) - first), ...page, ...cards.slice(first + pageSize, first + pageSize + 12)]);
  return h('section.gallery',
    h('.row.wrap',
      field(say('Line', 'Garis'), flowChoice(visit)),
      field([say('Period ', 'Periode '), kbd('['), kbd(']')],
        choice(place.bin, survey.bins.map((one, i) => [i, binName(one)]), i => visit({ bin: Number(i) }), { id: 'bin' })),
      field(say('Order', 'Urutan'), choice(place.order, [['doubt', say('Doubtful first', 'Yang ragu dulu')], ['time', say('By time', 'Menurut waktu')]],
        order => visit({ order }), { id: 'order' }))),
    bin()?.coverage > 0 && bin().coverage < 0.99 && h('p.hint',
      say(`* Only ${figure(100 * bin().coverage)}% of this period has video.`, `* Hanya ${figure(100 * bin().coverage)}% periode ini yang ada videonya.`)),
    h('.cards', page.map(cardView), cards.length === 0 && h('p.hint.empty', bin()?.coverage > 0
      ? say('No vehicle was counted here in this period.', 'Tidak ada kendaraan terhitung di sini pada periode ini.')
      : say('This period has no usable video.', 'Periode ini tidak punya video yang dapat dipakai.'))),
    h('.row.totals', { id: 'totals' },
      bin()?.coverage > 0 && classes.map(name => h('span', chip(name), ` ${standing.filter(card => card.class === name).length}`)),
      h('span.hint.grow', say(`${seen} of ${cards.length} checked`, `${seen} dari ${cards.length} diperiksa`)),
      cards.length > pageSize && [
        button('‹', () => select(cards[first - pageSize]), { disabled: first === 0, title: say('Previous page', 'Halaman sebelumnya') }),
        h('span', `${first / pageSize + 1}/${Math.ceil(cards.length / pageSize)}`),
        button('›', () => select(cards[first + pageSize]), { disabled: first + pageSize >= cards.length, title: say('Next page', 'Halaman berikutnya') }),
      ]));
}

// shapes marks each counted vehicle as it crosses, so that one without a mark was missed.
function shapes() {
  const near = card => Math.abs(card.time_s - player.shown) < (player.playing ? 0.25 : 0.4);
  return [flowShape(flow()), h('g.vehicles', cards.filter(card => near(card) && !deleted(card)).map(card => h('g', { class: `${card.class} ${card.key === chosen ? 'chosen' : ''}` },
    card.key === chosen && card.track > 0 && stage.box('', [card.box.left, card.box.top, card.box.right, card.box.bottom]),
    stage.dot('', [card.at.x, card.at.y], 6)))),
  adding?.at && stage.dot('.handle', adding.at, 8)];
}

function guide() {
  if (!adding) {
    return h('.guide', h('span', say('A dot on the line marks each vehicle that was counted. The arrow keys go from card to card.',
      'Titik di garis menandai tiap kendaraan yang terhitung. Tombol panah berpindah antarkartu.')));
  }
  return h('.guide.active', h('span', adding.at ? say('Now choose its class.', 'Sekarang pilih kelasnya.')
    : say('Go to the moment when it crosses, click its place on the line, and choose its class.', 'Cari saat kendaraan melintas, klik tempatnya di garis, lalu pilih kelasnya.')),
  button(say('Cancel', 'Batal'), () => { adding = null; }, { key: 'Esc' }));
}

function actions() {
  const card = current(), idle = !card || Boolean(adding);
  const exits = flow().direction === 'forward' ? (survey.site.movements ?? []).filter(movement => movement.entry === flow().line) : [];
  return h('.actions',
    h('.row', classes.map((name, i) => button([chip(name), classNames[name]], () => classify(name),
      { key: String(i + 1), id: `class-${name}`, disabled: !card && !adding, class: !adding && card?.class === name && 'pressed' }))),
    adding && exits.length > 0 ? h('.inline', field(say('Where it went', 'Arah keluarnya'), choice(adding.exit,
      [['', say('not seen', 'tidak terlihat')], ...exits.map(({ exit, turn }) => [exit, `${exit} (${turnNames[turn]})`])], exit => { adding.exit = exit; })))
      : h('.row',
        button(say('Accept', 'Benar'), accept, { key: 'Enter', class: 'primary', disabled: idle }),
        button(card && deleted(card) ? say('Restore', 'Pulihkan') : say('Delete', 'Hapus'), toggleDelete, { key: 'Del', disabled: idle }),
        button(say('Replay', 'Putar ulang'), replay, { key: 'R', disabled: idle }),
        button(say('Add a missed one', 'Tambah yang terlewat'), startAdding, { key: 'A', id: 'add', disabled: Boolean(adding) || !(bin()?.coverage > 0) })));
}

export const view = () => h('main.crossings', { key: 'crossings', 'aria-busy': busy > 0 }, gallery(),
  h('.screen', guide(), stage.view(player, shapes(), { press: adding && (event => { adding.at = onLine(stage.pointAt(event)); }) }),
    player.view(survey.site.start), actions()));
