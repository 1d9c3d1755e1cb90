// The marks on the picture, which can be selected and dragged.
import { h } from '../dom.js';
import { say, tell } from '../kit.js';
import { middle, minus, plus } from '../stage.js';
import { check, draft, edit, groundPoints, stage, undo } from './draft.js';
import { flip, moveEnd, remove, rounded } from './site.js';
import { boxOf } from './tools.js';

/** What the user is looking at: the open step, which is named after its key in the site, and the selected mark. */
export const focus = { step: 'lines', mark: null, grid: true };

const listOf = mark => ['lines', 'ground', 'traps', 'queues', 'movements'].find(key => draft.site[key]?.includes?.(mark));

export function discard(mark) {
  let others = 0;
  if (!listOf(mark)) return;
  edit(site => { others = remove(site, listOf(mark), mark); });
  if (others > 0) {
    tell(say(`What used this line was removed with it (${others}).`, `Yang memakai garis ini ikut dihapus (${others}).`), { buttons: [[say('Undo', 'Urungkan'), undo]] });
  }
}

// grip makes a shape draggable. begin is called at the press, and returns what to do with each shift from there.
const grip = (mark, begin) => ({
  onpointerdown: press => {
    if (press.button !== 0) return;
    // A ground scale may rest on lines, whose ends are then dragged with the grid in view.
    Object.assign(focus, { mark, step: focus.step === 'ground' && draft.site.ground?.lines ? 'ground' : listOf(mark) });
    const start = stage.pointAt(press), move = begin(), gesture = {};
    stage.follow(press, event => edit(() => move(minus(stage.pointAt(event), start)), gesture));
  },
});

const inPicture = point => rounded(point.map((value, i) => Math.max(0, Math.min(value, stage.size[i]))));
const handle = (mark, point, put) => stage.dot('.handle', point, listOf(mark) === focus.step ? 6 : 4, grip(mark, () => by => put(inPicture(plus(point, by)))));
const chosen = mark => focus.mark === mark && 'chosen';

function lineShape(line) {
  const whole = grip(line, () => {
    const start = { ...line };
    return by => { for (const key of ['from', 'to', 'towards']) line[key] = rounded(plus(start[key], by)); };
  });
  const arrow = { onpointerdown: press => { press.stopPropagation(); edit(() => flip(line)); } };
  return stage.line(line, { class: chosen(line), ...whole }, arrow);
}

const lineHandles = line => ['from', 'to'].map(end => handle(line, line[end], point => moveEnd(line, end, point)));

function zoneShape(queue) {
  const head = queue.signal?.head;
  return h('g.zone', { class: chosen(queue) },
    stage.path('polygon', queue.zone), stage.label(queue.name, middle(queue.zone), [0, 0]),
    head && [stage.box('.head', head), stage.label(say('signal', 'sinyal'), [(head[0] + head[2]) / 2, head[3]], [0, 16])]);
}

function zoneHandles(queue) {
  const head = queue.signal?.head, ends = head ? [head.slice(0, 2), head.slice(2)] : [];
  return h('g.zone',
    queue.zone.map((corner, i) => handle(queue, corner, point => { queue.zone[i] = point; })),
    ends.map((corner, i) => handle(queue, corner, point => { queue.signal.head = boxOf(point, ends[1 - i]); })));
}

const groundHandles = () => h('g.ground', groundPoints().map((point, i) => h('g', { class: chosen(point) },
  handle(point, point.pixel, pixel => { point.pixel = pixel; }), focus.step === 'ground' && stage.label(i + 1, point.pixel, [0, -16]))));

function gridShape() {
  let last = null; // the latest label's place: far rungs crowd together
  return h('g.grid', check.grid.map(({ from, to, metres, rung }) => {
    const end = from[0] > to[0] ? from : to, place = stage.toScreen(end);
    const labelled = rung && metres % 5 === 0 && !(last && Math.hypot(...minus(place, last)) < 26);
    if (labelled) last = place;
    return [stage.path('polyline', [from, to], { class: metres % 5 === 0 && 'major' }), labelled && stage.label(`${metres} m`, end, [6, 0])];
  }));
}

function movementShape({ entry, exit }) {
  const ends = [entry, exit].map(name => draft.site.lines.find(line => line.name === name));
  return stage.path('polyline.movement', ends.map(line => middle([line.from, line.to])));
}

/** Corners of different marks often lie on one another, so the open step's handles come on top. */
export function marks() {
  const { lines, queues = [], movements = [] } = draft.site;
  const handles = { ground: groundHandles(), queues: queues.map(zoneHandles), lines: lines.map(lineHandles) };
  const { [focus.step]: top, ...others } = handles;
  return h('g.marks', { class: focus.step === 'ground' && groundPoints().length > 0 && 'numbered' },
    focus.step === 'ground' && focus.grid && check.grid && gridShape(), queues.map(zoneShape), focus.step === 'movements' && movements.map(movementShape),
    lines.map(lineShape), Object.values(others), top);
}
