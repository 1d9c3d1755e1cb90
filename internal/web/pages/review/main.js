// The page that reviews a count.
import { h } from '../dom.js';
import { ask, button, finish, run, say, tell } from '../kit.js';
import * as crossings from './crossings.js';
import * as spot from './spot.js';
import { busy, canUndo, go, inTurn, place, player, poll, stage, status, statusView, survey, undo } from './state.js';

const tabs = { crossings, spot };
const tab = (name, label) => button(label, () => inTurn(() => { go({ tab: name }); return tabs[name].open(); }),
  { id: `tab-${name}`, class: place.tab === name ? 'tab pressed' : 'tab' });

const inTally = () => place.tab === 'spot' && spot.tallying();
const takeBack = () => inTally() ? spot.takeBack() : undo();

const leave = () => inTurn(() => finish(h('p', say(`Your corrections are saved. The tables and the report in ${survey.folder} have them as soon as cacah ends in the terminal.`,
  `Koreksi Anda tersimpan. Tabel dan laporan di ${survey.folder} memuatnya begitu cacah berhenti di terminal.`)),
survey.in_study && h('p', h('b', say('Then run the study again, so that its own report has them too.', 'Lalu jalankan lagi studinya, agar laporan studi juga memuatnya.')))));

const finishIt = () => spot.unsaved()
  ? tell(say('A tally of the spot check is not saved.', 'Ada hitungan uji petik yang belum disimpan.'), { buttons: [[say('Finish without it', 'Selesai tanpa itu'), leave]] })
  : leave();

run({
  title: say('Review', 'Periksa'),
  keys: () => ({ ...player.keys(), ...stage.keys(), 'Ctrl+Z': takeBack, ...tabs[place.tab].keys() }),
  unsaved: () => busy > 0 || spot.unsaved(),
  header: () => [
    h('nav', tab('crossings', say('Crossings', 'Lintasan')), tab('spot', say('Spot check', 'Uji petik'))),
    h('span.file', survey.folder), statusView(),
    button(say('Undo', 'Urungkan'), takeBack, { key: 'Ctrl+Z', id: 'undo', disabled: !canUndo() && !inTally() }),
    button(say('Finish', 'Selesai'), finishIt, { id: 'finish' }),
  ],
  body: () => [tabs[place.tab].view(), status.failure && h('p.note.problem', status.failure)],
});
inTurn(() => tabs[place.tab].open());
if (survey.strays > 0) {
  tell(say(`Earlier corrections that fit nothing in this count: ${survey.strays}. They apply again if their line or recording comes back.`,
    `Koreksi lama yang tidak cocok dengan hitungan ini: ${survey.strays}. Koreksi itu berlaku lagi jika garis atau rekamannya kembali.`),
  { buttons: [[say('Delete them for good', 'Hapus selamanya'), () => inTurn(() => ask('DELETE', 'strays').then(poll))]] });
}
