// What both halves of the review page share: the survey, the line in hand, the picture and the state of the tables.
import { h, redraw } from '../dom.js';
import { ask, choice, clock, directionNames, keep, kept, opening, say } from '../kit.js';
import { Player } from '../player.js';
import { Stage } from '../stage.js';

export const survey = await opening('survey');

const pair = ({ x, y }) => [x, y];
const lines = survey.site.lines.map(({ name, from, to, towards }) => ({ name, from: pair(from), to: pair(to), towards: pair(towards) }));

// Another tool's detections may come without a picture size.
const reach = axis => 1.2 * Math.max(...lines.flatMap(line => [line.from[axis], line.to[axis]]), 100);
const { width = reach(0), height = reach(1) } = survey.site.picture ?? {};

export const stage = new Stage([width, height], survey.pixel_aspect || 1);
export const player = new Player(survey.duration_s, survey.fps, () => stage.width);

/** Each line in each direction. */
export const flows = lines.flatMap(({ name }) => ['forward', 'reverse'].map(direction => ({ line: name, direction })));
export const flowName = ({ line, direction }) => `${line} · ${directionNames[direction]}`;
const flowOptions = () => flows.map((flow, i) => [i, `${flowName(flow)} (${survey.totals[flow.line][flow.direction]})`]);

const first = survey.totals[lines[0].name];

/** Where the user is; it survives a reload. */
export const place = kept('place') ?? { tab: 'crossings', flow: first.reverse > first.forward ? 1 : 0, bin: survey.bins.findIndex(bin => bin.coverage > 0), order: 'doubt' };

export function go(change) { keep('place', Object.assign(place, change)); }

export const flow = () => flows[place.flow];
export const flowChoice = choose => choice(place.flow, flowOptions(), i => choose({ flow: Number(i) }), { id: 'flow' });
export const timeOf = seconds => clock(seconds, survey.site.start);
export const lineOf = ({ line }) => lines.find(({ name }) => name === line);

/** A line with its arrow in the direction that is being counted. Its name would hide the vehicles as they cross. */
export function flowShape(shown) {
  const line = lineOf(shown), behind = line.from.map((value, i) => 2 * value - line.towards[i]);
  return h('g.preview', stage.line({ ...line, name: '', towards: shown.direction === 'forward' ? line.towards : behind }));
}

export let status = await ask('GET', 'status');
let polling;

/** Asks how far the tables are, until they have every change. */
export async function poll() {
  status = await ask('GET', 'status');
  clearTimeout(polling);
  if (!status.current) polling = setTimeout(poll, 500);
  redraw();
}

export const statusView = () => h('span.status', { id: 'status', class: status.failure ? 'failed' : status.current ? 'current' : 'pending' },
  say(`Corrections: ${status.corrections} · `, `Koreksi: ${status.corrections} · `),
  status.failure ? say('saved, but not in the tables', 'tersimpan, belum masuk tabel')
    : status.current ? say('tables up to date', 'tabel mutakhir') : say('saved, counting again…', 'tersimpan, menghitung ulang…'));

let queue = Promise.resolve();
export let busy = 0;

/** Runs tasks one after another, so that quick keys act on the crossing that each was meant for. */
export function inTurn(task) {
  busy++;
  const done = queue.then(task).finally(() => { busy--; redraw(); });
  queue = done.catch(() => {});
  return done.then(); // a promise of its own, so that a failure still reaches the user
}

const undos = [];
export const canUndo = () => undos.length > 0;

/** Makes a change on the server, and remembers how to take it back. */
export async function change(make, takeBack) {
  await make();
  undos.push(takeBack);
  await poll();
}

export const undo = () => inTurn(async () => {
  if (!canUndo()) return;
  await undos.at(-1)();
  undos.pop();
  await poll();
});
