// The controls that the steps share.
import { h } from '../dom.js';
import { button, choice, field, say, tell } from '../kit.js';
import { draft, edit } from './draft.js';
import { discard, focus } from './marks.js';
import { rename } from './site.js';

export const hint = (english, indonesian) => h('p.hint', say(english, indonesian));

export const removeButton = mark => button('✕', () => discard(mark), { title: say('Remove', 'Hapus'), class: 'quiet' });

/** A box with the settings of one mark. */
export const item = (mark, ...rows) =>
  h('.item', { class: focus.mark === mark && 'chosen', onpointerdown: () => { focus.mark = mark; } }, rows);

export const nameInput = (list, mark) => h('input.name', {
  value: mark.name, 'aria-label': say('Name', 'Nama'), maxlength: 60, spellcheck: 'false', onfocus: event => event.target.select(),
  onchange: event => edit(site => {
    const refusal = rename(site, list, mark, event.target.value.trim());
    if (refusal) tell(refusal);
  }),
});

/** A number, typed with a decimal point or comma. put gets null for an empty box, and is not called for nonsense. */
export const numberField = (label, value, put, { least = -1e7, most = 1e7, ...props } = {}) => field(label, h('input', {
  inputmode: 'decimal', value: value == null ? '' : String(value).replace('.', say('.', ',')), class: value === null && 'blank', ...props,
  onfocus: event => event.target.select(),
  onchange: event => {
    const text = event.target.value.trim(), number = Number(text.replace(',', '.'));
    if (text === '') edit(() => put(null));
    else if (number >= least && number <= most) edit(() => put(number));
    else if (Number.isNaN(number)) tell(say(`“${text}” is not a number.`, `“${text}” bukan angka.`));
    else tell(say(`${label}: give a number from ${least} to ${most}.`, `${label}: isi angka dari ${least} sampai ${most}.`));
  },
}));

export const lineField = (label, holder, key) =>
  field(label, choice(holder[key], draft.site.lines.map(({ name }) => [name, name]), name => edit(() => { holder[key] = name; })));

/** Sets a key, or leaves it to its default if the value is empty. */
export function set(holder, key, value) {
  if (value === null || value === '') delete holder[key]; else holder[key] = value;
}
