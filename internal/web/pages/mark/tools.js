// Drawing. A tool gathers clicks, with a hint for each, and then makes its mark.
import { say } from '../kit.js';
import { distance, middle, minus, plus } from '../stage.js';
import { draft, edit, groundPoints, stage } from './draft.js';
import { addLine, corners, freeName, hand, nearestLine, stopLine } from './site.js';

/** The tool in hand, with the points so far, or null. */
export let tool = null;

export const drop = () => { tool = null; };

// take starts a tool. One that is open takes further points, until the user ends it.
const take = (hints, preview, make, open = false) => { tool = { hints, preview, make, open, points: [] }; };

export const hint = () => tool.hints[Math.min(tool.points.length, tool.hints.length - 1)];
export const preview = () => stage.cursor && tool.preview([...tool.points, stage.cursor]);
export const canEnd = () => tool?.open && tool.points.length >= 3;
export const back = () => tool.points.pop() ?? drop();

export function end() {
  const { make, points } = tool;
  drop();
  edit(site => make(site, points));
}

/** Takes a press of the mouse. Dragging to the second point does as well as clicking it. */
export function press(event) {
  const mine = tool, first = tool.points.length === 0;
  add(stage.pointAt(event));
  if (first) stage.follow(event, () => {}, (dragged, release) => dragged && tool === mine && add(stage.pointAt(release)));
}

function add(point) {
  const near = other => other && distance(stage.toScreen(point), stage.toScreen(other)) < 7;
  if (near(tool.points[0]) || near(tool.points.at(-1))) { // a double click, or the outline is closed
    if (canEnd()) end();
    return;
  }
  tool.points.push(point);
  if (!tool.open && tool.points.length === tool.hints.length) end();
}

const outline = points => [stage.path('polygon.sketch', points), points.map(point => stage.dot('.handle', point, 4))];
const otherSide = say('Now click the other side of the road.', 'Sekarang klik sisi jalan yang lain.');

// along is a point beside the line from a to b, in the direction in which traffic goes from one place to another.
const along = (a, b, from, to) => plus(middle([a, b]), minus(to, from));
const centre = line => middle([line.from, line.to]);

export const drawLine = () => take([
  say('Click one side of the road, where the line is to start.', 'Klik salah satu sisi jalan, tempat garis dimulai.'), otherSide,
  say('Now click on the side that the traffic drives to.', 'Sekarang klik di sisi yang dituju kendaraan.'),
], ([from, to, towards]) => towards ? stage.line({ name: '', from, to, towards }) : outline(to ? [from, to] : []),
(site, points) => addLine(site, site.lines.length ? say('line', 'garis') : say('stop', 'henti'), ...points));

export const drawTrap = () => take([
  say('Click one side of the road where the trap starts, before the stop line.', 'Klik satu sisi jalan di awal ruas ukur, sebelum garis henti.'), otherSide,
], outline, (site, [from, to]) => {
  const stop = stopLine(site), here = middle([from, to]);
  const before = hand(stop, here) !== hand(stop, stop.towards);
  const line = before ? addLine(site, say('upstream', 'hulu'), from, to, centre(stop))
    : addLine(site, say('downstream', 'hilir'), from, to, along(from, to, centre(stop), here));
  addTrap(site, ...before ? [line, stop] : [stop, line]);
});

export function addTrap(site, entry, exit) {
  (site.traps ??= []).push({ name: freeName(site.traps, say('main', 'utama')), entry: entry.name, exit: exit.name, length_m: null });
}

export const drawRectangle = () => take([
  say('Click a corner of a rectangle on the road whose size you know.', 'Klik satu sudut persegi panjang di jalan yang Anda tahu ukurannya.'),
  say('Click the next corner, across the road.', 'Klik sudut berikutnya, melintang jalan.'),
  say('Click the third corner, along the road.', 'Klik sudut ketiga, memanjang jalan.'),
  say('Click the last corner.', 'Klik sudut terakhir.'),
], outline, (site, points) => { site.ground = corners(null, null).map((metres, i) => ({ pixel: points[i], metres })); });

export const drawPoint = () => take([
  say('Click a point on the road whose place you have measured.', 'Klik titik di jalan yang letaknya sudah Anda ukur.'),
], outline, (site, [pixel]) => { site.ground = [...groundPoints(site), { pixel, metres: [null, null] }]; });

export const drawZone = () => take([
  say('Click around the lanes where vehicles wait. Start at one end of the stop line.', 'Klik mengelilingi lajur tempat kendaraan menunggu. Mulai dari ujung garis henti.'),
  say('Click the other end of the stop line.', 'Klik ujung garis henti yang lain.'),
  say('Click the next corner, as far back as queues reach.', 'Klik sudut berikutnya, sejauh antrian mencapai.'),
  say('Click more corners, or end the zone.', 'Klik sudut lain, atau akhiri zona.'),
], outline, (site, zone) => {
  (site.queues ??= []).push({ name: freeName(site.queues, say('approach', 'pendekat')), stop_line: nearestLine(site, zone.slice(0, 2)).name, zone });
}, true);

export const boxOf = (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])];

export const drawHead = queue => take([
  say('Zoom in with the wheel, then drag a tight box around the signal’s lamps.', 'Perbesar dengan roda tetikus, lalu tarik kotak rapat di sekeliling lampu sinyal.'),
  say('Now the opposite corner of the box.', 'Sekarang sudut kotak yang berseberangan.'),
], ([a, b]) => b && stage.box('.sketch', boxOf(a, b)), (_, points) => { queue.signal = { head: boxOf(...points) }; });

export const drawExit = () => take([
  say('Click one side of a road by which vehicles leave the junction.', 'Klik satu sisi jalan tempat kendaraan keluar dari simpang.'), otherSide,
], outline, (site, [from, to]) => {
  const entry = stopLine(site);
  const exit = addLine(site, say('exit', 'keluar'), from, to, along(from, to, centre(entry), middle([from, to])));
  (site.movements ??= []).push({ entry: entry.name, exit: exit.name });
});

/** Adds the first movement between two lines that is not listed yet. */
export function addMovement(site) {
  const pairs = [stopLine(site), ...site.lines].flatMap(entry => [...site.lines.filter(line => line !== entry), entry].map(exit => ({ entry: entry.name, exit: exit.name })));
  const pair = pairs.find(({ entry, exit }) => !site.movements?.some(other => other.entry === entry && other.exit === exit));
  if (pair) (site.movements ??= []).push(pair);
}

export const hasLines = (count = 1) => draft.site.lines.length >= count;
