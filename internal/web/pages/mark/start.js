// The step that sets the time of day.
import { h } from '../dom.js';
import { button, choice, field, say } from '../kit.js';
import { draft, edit, opened } from './draft.js';
import { hint, numberField, set } from './forms.js';

const two = number => String(Math.floor(number)).padStart(2, '0');
const offset = seconds => `${seconds < 0 ? '-' : '+'}${two(Math.abs(seconds) / 3600)}:${two(Math.abs(seconds) / 60 % 60)}`;
const zoneIn = text => text?.match(/(Z|[-+]\d\d:\d\d)$/)?.[0].replace('Z', '+00:00');
const zoneNames = { '+07:00': 'WIB', '+08:00': 'WITA', '+09:00': 'WIT' };

let typing = {}; // one visit to the box is undone as a whole

/** The time of the first frame, if the site or the recording's name gives it. */
export const startTime = () => draft.site.start ?? opened.named_start;

// A camera's metadata is too often wrong to count as the start before someone has looked at it.
function metadataOffer(take) {
  const stated = opened.metadata_start.slice(0, 19), shown = stated.replace('T', ' ');
  return [
    h('p.note.warning', say(`The file says ${shown}, and a count goes by that unless you enter a time. Camera clocks are often wrong.`,
      `Berkas ini mencatat ${shown}, dan hitungan memakainya jika waktu tidak diisi. Jam kamera sering keliru.`)),
    button(say('That time is right', 'Waktu itu benar'), () => take({ value: stated }), { id: 'use-metadata' }),
  ];
}

export function start(site) {
  const zone = zoneIn(site.start) ?? (/^[-+]\d\d:\d\d$/.test(site.time_zone) ? site.time_zone : zoneIn(opened.named_start ?? opened.metadata_start) ?? offset(opened.zone_s));
  const zones = new Set([...Object.keys(zoneNames), zone, ...Array.from({ length: 27 }, (_, i) => offset((i - 12) * 3600)), '+05:30', '+05:45', '+06:30', '+09:30']);
  const setZone = chosen => edit(() => {
    if (site.time_zone || !site.start) site.time_zone = chosen;
    if (site.start) site.start = site.start.replace(/(Z|[-+]\d\d:\d\d)$/, chosen);
  });
  // While a year is being typed, the browser reports years such as 0002.
  const setStart = ({ value }) => value >= '1970' && edit(() => { site.start = (value.length === 16 ? `${value}:00` : value.slice(0, 19)) + zone; }, typing);
  return [
    opened.named_start && !site.start
      ? hint('This time is from the recording’s name. Change it only if the camera’s clock was wrong.',
        'Waktu ini diambil dari nama rekaman. Ubah hanya jika jam kamera salah.')
      : hint('Counts are given by the clock. Enter the time of the first frame; the clock under the picture then follows the video.',
        'Hitungan disajikan menurut jam. Isi waktu bingkai pertama; jam di bawah gambar lalu mengikuti video.'),
    h('.row', field(say('First frame', 'Bingkai pertama'), h('input', {
      type: 'datetime-local', id: 'start', step: 1, max: '2200-01-01T00:00', value: startTime()?.slice(0, 19),
      onfocus: () => { typing = {}; }, onchange: event => setStart(event.target),
    })), site.start && button('✕', () => edit(() => { delete site.start; }), { title: say('Remove', 'Hapus'), class: 'quiet' })),
    !startTime() && opened.metadata_start && metadataOffer(setStart),
    startTime() && h('p.hint', new Date(`${startTime().slice(0, 10)}T12:00`).toLocaleDateString(say('en-GB', 'id'), { dateStyle: 'full' })),
    h('.row',
      field(say('Time zone', 'Zona waktu'), choice(zone, [...zones].map(one => [one, `${zoneNames[one] ?? 'UTC'} ${one}`]), setZone, { id: 'zone' })),
      numberField(say('Count per (minutes)', 'Hitung per (menit)'), site.bin_minutes ?? 15, minutes => set(site, 'bin_minutes', minutes), { least: 0.05, most: 1440 })),
  ];
}
