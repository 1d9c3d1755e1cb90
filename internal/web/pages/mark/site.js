// Changes to a site that must keep its parts in step.
import { say } from '../kit.js';
import { distance, middle, minus, normal, plus } from '../stage.js';

export const rounded = point => point.map(value => Math.round(value * 10) / 10);

export function freeName(marks = [], wish) {
  let name = wish;
  for (let n = 2; marks.some(mark => mark.name === name); n++) name = `${wish} ${n}`;
  return name;
}

/** Which side of a line a point is on: 1 or -1. */
export const hand = ({ from, to }, [x, y]) => Math.sign((to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]));

/** Puts towards just beside the line's middle, on the side that holds a point. */
function aim(line, side) {
  line.towards = rounded(plus(middle([line.from, line.to]), normal(line.from, line.to, side), 30));
  return line;
}

export const flip = line => aim(line, plus(line.from, minus(line.from, line.towards)));

/** Moves one end. Forward stays on the same hand, wherever the end goes. */
export function moveEnd(line, end, point) {
  const before = hand(line, line.towards);
  if (distance(point, line[end === 'from' ? 'to' : 'from']) < 2) return;
  line[end] = point;
  aim(line, line.towards);
  if (hand(line, line.towards) !== before) flip(line);
}

export function addLine(site, wish, from, to, side) {
  const line = aim({ name: freeName(site.lines, wish), from, to }, side);
  site.lines.push(line);
  return line;
}

/** The line that is most likely the stop line: one that is used as such, or else the first. */
export const stopLine = site =>
  site.lines.find(line => line.name === (site.queues?.at(-1)?.stop_line ?? site.movements?.at(-1)?.entry)) ?? site.lines[0];

/** The line that lies nearest to any of some points. */
export function nearestLine(site, points) {
  const away = line => Math.min(...points.map(point => distance(point, line.from))) + Math.min(...points.map(point => distance(point, line.to)));
  return site.lines.reduce((best, line) => away(line) < away(best) ? line : best);
}

// uses lists each place that names a line, as [the mark, its holder, the key].
const uses = site => [
  ...[...site.traps ?? [], ...site.movements ?? []].flatMap(mark => [[mark, mark, 'entry'], [mark, mark, 'exit']]),
  ...(site.queues ?? []).map(queue => [queue, queue, 'stop_line']),
  ...(site.ground?.lines ?? []).map((_, i) => [site.ground, site.ground.lines, i]),
];

/** Renames one of a list of marks, and returns why not if it cannot. */
export function rename(site, list, mark, name) {
  if (name === '') return say('A name cannot be empty.', 'Nama tidak boleh kosong.');
  if (site[list].some(other => other !== mark && other.name === name)) return say(`The name “${name}” is taken.`, `Nama “${name}” sudah dipakai.`);
  if (list === 'lines') for (const [, holder, key] of uses(site)) if (holder[key] === mark.name) holder[key] = name;
  mark.name = name;
  return null;
}

/** Removes a mark, with all that depends on it, and returns how many those were. */
export function remove(site, list, mark) {
  const users = list === 'lines' ? uses(site).filter(([, holder, key]) => holder[key] === mark.name).map(([user]) => user) : [];
  const gone = new Set([mark, ...users]);
  if (gone.has(site.ground)) delete site.ground;
  for (const key of ['lines', 'ground', 'traps', 'queues', 'movements']) {
    if (Array.isArray(site[key])) site[key] = site[key].filter(other => !gone.has(other));
  }
  return gone.size - 1;
}

/** The metres of a rectangle's corners, in the order in which they are clicked. */
export const corners = (width, length) => [[0, 0], [width, 0], [width, length], [0, length]];

/** The width and length of four ground points that form such a rectangle, or null. */
export function rectangleOf(points) {
  const size = points.length === 4 ? points[2].metres : null;
  return size && JSON.stringify(points.map(point => point.metres)) === JSON.stringify(corners(...size)) ? size : null;
}
