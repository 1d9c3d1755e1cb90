// The half of the page that measures the survey's accuracy against a person's count.
import { h } from '../dom.js';
import { ask, button, chip, choice, classes, classNames, field, figure, groups, keep, kept, remarks, say, table, tell } from '../kit.js';
import { busy, change, flow, flowChoice, flowName, flows, flowShape, go, inTurn, player, stage, status, survey, timeOf } from './state.js';

let tally = kept('tally'); // the minute in hand: its check, the vehicles so far, and how far it has been watched
let sheet = null; // a manual count whose series await their lines

export const unsaved = () => tally?.vehicles.length > 0;

export function open() {
  player.limit(tally?.check.start_s, tally?.check.end_s);
  player.seek(tally?.watched ?? player.time);
}

player.onshow = () => {
  if (!tally || !player.picture || player.from !== tally.check.start_s || player.shown > tally.watched + 1 + player.step) return;
  tally.watched = Math.max(tally.watched, player.shown);
  keep('tally', tally);
};

function hold(next) {
  keep('tally', tally = next);
  open();
}

const begin = () => inTurn(async () => {
  const check = await ask('GET', 'minute', flow());
  if (check) hold({ check, vehicles: [], watched: check.start_s });
  else tell(say('Every minute at this line has been checked.', 'Semua menit di garis ini sudah diperiksa.'));
});

function count(name) {
  tally.vehicles.push({ name, time: player.shown });
  keep('tally', tally);
}

export function takeBack() {
  tally.vehicles.pop();
  keep('tally', tally);
}

function abandon() {
  const before = tally;
  hold(null);
  if (before.vehicles.length > 0) tell(say('The tally was dropped.', 'Hitungan dibatalkan.'), { buttons: [[say('Undo', 'Urungkan'), () => hold(before)]] });
}

export const tallying = () => tally !== null;
const tallied = name => tally.vehicles.filter(vehicle => vehicle.name === name).length;
const watchedAll = () => tally.watched >= player.to - 0.01;

// store adds checks. Undoing it brings back any that they replaced.
function store(checks) {
  const overlaps = (a, b) => a.line === b.line && a.direction === b.direction && a.start_s < b.end_s && b.start_s < a.end_s;
  const replaced = status.checks.filter(old => checks.some(check => overlaps(old, check)));
  if (replaced.length > 0) tell(say(`This replaces earlier checks of the same time (${replaced.length}).`, `Ini menggantikan uji petik lama pada waktu yang sama (${replaced.length}).`));
  return change(() => ask('POST', 'checks', {}, checks), async () => { await ask('DELETE', 'checks', {}, checks); await ask('POST', 'checks', {}, replaced); });
}

const withdraw = checks => inTurn(() => change(() => ask('DELETE', 'checks', {}, checks), () => ask('POST', 'checks', {}, checks)));

const saveTally = () => inTurn(async () => {
  if (!tally || !watchedAll()) return;
  await store([{ ...tally.check, vehicles: Object.fromEntries(classes.map(name => [name, tallied(name)])) }]);
  hold(null);
});

export const keys = () => !tally ? { N: () => player.filmed && begin() } : {
  ...Object.fromEntries(classes.map((name, i) => [i + 1, () => count(name)])),
  Backspace: takeBack, Enter: saveTally, ArrowLeft: () => player.seek(player.time - 2),
};

function tallyView() {
  const { check, vehicles, watched } = tally;
  return h('section.panel',
    h('h2', `${timeOf(check.start_s)}–${timeOf(check.end_s)} · ${flowName(check)}`),
    h('p.hint', say('cacah’s own count is hidden, so that it cannot sway you. In dense traffic, play slowly or take one class at a time.',
      'Hitungan cacah disembunyikan agar tidak memengaruhi Anda. Jika padat, putar lambat atau hitung per kelas.')),
    h('.tally', classes.map((name, i) => button([h('b', tallied(name)), chip(name), classNames[name]], () => count(name), { key: String(i + 1), id: `tally-${name}` }))),
    h('p.latest', say('Latest: ', 'Terakhir: '), vehicles.slice(-4).map(({ name, time }) => h('span', chip(name), ` ${timeOf(time).slice(3)} `))),
    h('.row', button(say('Take back', 'Batalkan satu'), takeBack, { key: '⌫', disabled: vehicles.length === 0 }),
      button(say('2 s back', 'Mundur 2 det'), keys().ArrowLeft, { key: '←' })),
    field(watchedAll() ? say('Watched to the end', 'Sudah ditonton sampai akhir') : say('Watch to the end, then save', 'Tonton sampai akhir, lalu simpan'),
      h('progress', { max: player.to - check.start_s, value: watched - check.start_s })),
    h('.row', button(say('Save this tally', 'Simpan hitungan'), saveTally, { key: 'Enter', class: 'primary', id: 'save-tally', disabled: !watchedAll() }),
      button(say('Drop it', 'Batalkan'), abandon)));
}

function readSheet(input) {
  const [file] = input.files;
  tell(null); // of what was wrong with the last one
  return inTurn(async () => {
    const { series, warnings } = await ask('POST', 'sheet', { name: file.name }, file).finally(() => { input.value = ''; });
    const usable = (series ?? []).filter(one => one.checks.length > 0);
    if (usable.length === 0) {
      throw new Error(say(`${file.name}: none of its periods lies wholly within the video, which runs from ${timeOf(0)} to ${timeOf(survey.duration_s)}. Check its date and times.`,
        `${file.name}: tidak ada periode yang seluruhnya tercakup video, yaitu ${timeOf(0)} sampai ${timeOf(survey.duration_s)}. Periksa tanggal dan jamnya.`));
    }
    for (const one of usable) {
      one.flow = flows.findIndex(({ line, direction }) => line.toLowerCase() === one.arm.toLowerCase() && direction === (one.direction || 'forward'));
      if (one.flow < 0 && usable.length === 1) one.flow = flows.indexOf(flow());
    }
    sheet = { name: file.name, series: usable, warnings };
  });
}

function sheetView() {
  const used = sheet.series.filter(one => one.flow >= 0), twice = new Set(used.map(one => one.flow)).size < used.length;
  const use = () => inTurn(async () => {
    await store(used.flatMap(one => one.checks.map(check => ({ ...check, ...flows[one.flow] }))));
    sheet = null;
  });
  return h('section.panel', h('h2', sheet.name),
    h('p.hint', say('Choose the line at which each part of the sheet was counted.', 'Pilih garis tempat tiap bagian tabel dihitung.')),
    sheet.series.map(one => field(
      [h('b', `${one.arm} ${one.direction}`.trim() || say('The sheet', 'Tabel')),
        say(` · whole periods with video: ${one.checks.length} of `, ` · periode lengkap yang bervideo: ${one.checks.length} dari `), one.intervals],
      choice(one.flow, [[-1, say('leave out', 'abaikan')], ...flows.map((option, i) => [i, flowName(option)])], i => { one.flow = Number(i); }))),
    remarks(sheet.warnings), twice && h('p.note.problem', say('Two parts cannot share a line.', 'Dua bagian tidak boleh memakai garis yang sama.')),
    h('.row', button(say('Compare', 'Bandingkan'), use, { class: 'primary', id: 'use-sheet', disabled: twice || used.length === 0 }),
      button(say('Cancel', 'Batal'), () => { sheet = null; })));
}

const startView = () => h('section.panel',
  h('h2', say('How accurate is this survey?', 'Seberapa akurat survei ini?')),
  h('p.hint', say('Tally at least five minutes that cacah picks at random, or load a count made by hand. The report then states the accuracy of each class.',
    'Hitung sedikitnya lima menit yang dipilih acak oleh cacah, atau muat hitungan manual. Laporan lalu menyebutkan akurasi tiap kelas.')),
  field(say('Line', 'Garis'), flowChoice(go)),
  h('.row.wrap', button(say('Tally a random minute', 'Hitung satu menit acak'), begin, { key: 'N', class: 'primary', id: 'tally', disabled: !player.filmed }),
    button(say('Load a count sheet', 'Muat tabel hitungan'), () => document.getElementById('sheet').click())),
  h('input', { type: 'file', id: 'sheet', hidden: true, accept: '.csv,.txt,.xlsx', onchange: event => readSheet(event.target) }));

function accuracyView({ classes: rows }) {
  const percent = share => share === null ? '–' : `${figure(100 * share, 1)}%`;
  const corrected = rows.some(row => row.machine !== row.counted);
  return h('section.panel', { id: 'accuracy', class: !status.current && 'stale' },
    table([say('Class', 'Kelas'), 'Manual', 'cacah', say('Accuracy', 'Akurasi'), ...corrected ? [say('Before corrections', 'Sebelum koreksi')] : []],
      rows.map(row => [row.class === 'all' ? classNames.all : chip(row.class), row.manual, row.counted, percent(row.accuracy), ...corrected ? [percent(row.machine_accuracy)] : []])),
    rows.some(row => row.manual > 0 && row.manual < 30) && h('p.hint', say('With fewer than 30 vehicles, a class’s accuracy is only a rough guide.',
      'Dengan kurang dari 30 kendaraan, akurasi suatu kelas hanya gambaran kasar.')));
}

// checksView has a row for each tally, and one for each line of a sheet.
function checksView() {
  const rows = groups(status.checks, check => [check.line, check.direction, check.sheet ?? check.start_s]);
  return rows.length > 0 && h('section.panel', h('h2', say('Checked', 'Sudah diperiksa')), rows.map(checks => h('.row.centred',
    h('span.grow', checks[0].sheet ?? `${timeOf(checks[0].start_s)}–${timeOf(checks[0].end_s)}`, h('span.hint', ` · ${flowName(checks[0])}`)),
    button('✕', () => withdraw(checks), { title: say('Remove', 'Hapus'), class: 'quiet' }))));
}

export const view = () => h('main', { key: 'spot', 'aria-busy': busy > 0 },
  h('.screen',
    h('.guide', { class: tally && 'active' }, h('span', tally
      ? say('Play, and press 1, 2, 3 or 4 as each vehicle’s lowest wheel crosses the line in the arrow’s direction.',
        'Putar, lalu tekan 1, 2, 3, atau 4 saat roda terbawah tiap kendaraan melintasi garis searah panah.')
      : say('Choose a line, then tally a minute or load a count sheet.', 'Pilih garis, lalu hitung satu menit atau muat tabel hitungan.'))),
    stage.view(player, flowShape(tally?.check ?? flow())), player.view(survey.site.start)),
  h('aside', tally ? tallyView() : sheet ? sheetView() : [startView(), status.summary.spot_check && accuracyView(status.summary.spot_check), checksView()]));
