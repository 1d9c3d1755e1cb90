// The picture with zoom and pan, and the shapes that both pages draw on it. Points are [x, y] in the site's pixels.
import { h, redraw } from './dom.js';
import { button, say } from './kit.js';

export const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1]];
export const minus = (a, b) => plus(a, b, -1);
export const distance = (a, b) => Math.hypot(...minus(a, b));
export const middle = points => points.reduce((sum, point) => plus(sum, point, 1 / points.length), [0, 0]);

/** The step of length 1 straight across a line, to the side that holds a point. */
export function normal(from, to, side) {
  const [x, y] = minus(to, from), [dx, dy] = minus(side, from);
  const length = (Math.hypot(x, y) || 1) * (x * dy - y * dx < 0 ? -1 : 1);
  return [-y / length, x / length];
}

export class Stage {
  cursor = null; // the point under the mouse
  #zoom = 1;
  #element = null;
  #room = [1, 1];

  /** aspect is a pixel's width over its height. */
  constructor(size, aspect) {
    Object.assign(this, { size, aspect, centre: middle([[0, 0], size]) });
  }

  get #scale() {
    const down = this.#zoom * Math.min(this.#room[0] / (this.size[0] * this.aspect), this.#room[1] / this.size[1]);
    return [down * this.aspect, down];
  }

  /** How wide the whole picture is on the screen. */
  get width() { return Math.round(this.size[0] * this.#scale[0]); }

  toScreen(point) { return point.map((value, i) => (value - this.centre[i]) * this.#scale[i] + this.#room[i] / 2); }

  /** The point of the picture that is nearest to the mouse. */
  pointAt(event) {
    const { left, top } = this.#element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top].map((value, i) =>
      Math.round(10 * Math.max(0, Math.min((value - this.#room[i] / 2) / this.#scale[i] + this.centre[i], this.size[i]))) / 10);
  }

  zoom(factor, about = this.centre) {
    const before = this.#zoom;
    this.#zoom = Math.max(1, Math.min(before * factor, 24));
    this.look(plus(about, minus(this.centre, about), before / this.#zoom));
  }

  /** Centres a point, as far as the picture reaches. */
  look(point) {
    this.centre = point.map((value, i) => {
      const half = Math.min(this.#room[i] / this.#scale[i], this.size[i]) / 2;
      return Math.max(half, Math.min(value, this.size[i] - half));
    });
  }

  keys() {
    return { '+': () => this.zoom(1.5), '=': () => this.zoom(1.5), '-': () => this.zoom(1 / 1.5), 0: () => this.zoom(0) };
  }

  /** Follows the mouse from a press to its release, which is told whether it was a drag and no mere click. */
  follow(press, move, release) {
    press.stopPropagation();
    const following = new AbortController();
    let dragged = false;
    addEventListener('pointermove', event => {
      dragged ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > 3;
      if (dragged) move(event);
      redraw();
    }, { signal: following.signal });
    for (const end of ['pointerup', 'pointercancel']) {
      addEventListener(end, event => { following.abort(); release?.(dragged, event); redraw(); }, { signal: following.signal });
    }
  }

  #pan(press, click) {
    const start = this.centre;
    this.follow(press,
      event => this.look(minus(start, [event.clientX - press.clientX, event.clientY - press.clientY].map((by, i) => by / this.#scale[i]))),
      dragged => dragged || press.button !== 0 || click?.(this.pointAt(press)));
  }

  #attach(element) {
    if (this.#element === element) return;
    this.#element = element;
    const fit = () => {
      if (!element.isConnected) return;
      this.#room = [element.clientWidth, element.clientHeight];
      this.look(this.centre);
      redraw();
    };
    queueMicrotask(fit); // once the rest of the page is there; the observer would wait for a paint
    new ResizeObserver(fit).observe(element);
  }

  /** A drag moves the picture, unless press takes the left button for drawing. */
  view(player, shapes, { press, click } = {}) {
    const [left, top] = this.toScreen([0, 0]), [right, bottom] = this.toScreen(this.size), keys = this.keys();
    return h('.stage', { ref: element => this.#attach(element), class: `${press ? 'drawing' : ''} ${player.shown === player.time ? '' : 'behind'}` },
      h('canvas', {
        style: { left: `${left}px`, top: `${top}px`, width: `${right - left}px`, height: `${bottom - top}px` },
        ref: canvas => paint(canvas, player.picture), 'data-ready': player.picture !== null,
      }),
      h('svg', {
        onpointerdown: event => press && event.button === 0 ? press(event) : this.#pan(event, click),
        onpointermove: event => { this.cursor = this.pointAt(event); },
        oncontextmenu: event => event.preventDefault(),
        onwheel: event => {
          event.preventDefault();
          this.zoom(Math.exp(-Math.max(-100, Math.min(event.deltaY * (event.deltaMode ? 30 : 1), 100)) / 400), this.pointAt(event));
        },
      }, shapes),
      h('.zoom',
        button('+', keys['+'], { title: say('Zoom in (+, or the wheel)', 'Perbesar (+, atau roda tetikus)') }),
        button('−', keys['-'], { title: say('Zoom out (−)', 'Perkecil (−)') }),
        button(say('Fit', 'Pas'), keys[0], { key: '0' })),
      player.missing && h('p.missing', player.missing));
  }

  /** tag is polyline or polygon, with any classes. */
  path(tag, points, props = {}) { return h(tag, { points: points.map(point => this.toScreen(point)).join(' '), ...props }); }

  box(selector, [left, top, right, bottom], props) {
    return this.path(`polygon${selector}`, [[left, top], [right, top], [right, bottom], [left, bottom]], props);
  }

  dot(selector, point, radius, props = {}) {
    const [cx, cy] = this.toScreen(point);
    return h(`circle${selector}`, { cx, cy, r: radius, ...props });
  }

  /** Text beside a point, shifted by screen pixels. */
  label(text, point, shift = [0, -12], props = {}) {
    const [x, y] = plus(this.toScreen(point), shift);
    return h('text', { x, y, ...props }, text);
  }

  /** A counting line with its name, and an arrow to the side of towards. */
  line({ name, from, to, towards }, props = {}, arrowProps = {}) {
    const [a, b, side] = [from, to, towards].map(point => this.toScreen(point));
    const base = middle([a, b]), ahead = normal(a, b, side), across = [ahead[1], -ahead[0]], neck = plus(base, ahead, 20);
    const arrow = [plus(base, across, 2), plus(neck, across, 2), plus(neck, across, 8), plus(base, ahead, 34),
      plus(neck, across, -8), plus(neck, across, -2), plus(base, across, -2)];
    const anchor = Math.abs(ahead[0]) < 0.6 ? 'middle' : ahead[0] > 0 ? 'end' : 'start';
    return h('g.line', props,
      this.path('polyline.grip', [from, to]), this.path('polyline.edge', [from, to]), this.path('polyline.stroke', [from, to]),
      h('polygon.arrow', { points: arrow.join(' '), ...arrowProps }),
      this.label(name, middle([from, to]), plus([0, 0], ahead, -14), { 'text-anchor': anchor }));
  }
}

function paint(canvas, picture) {
  if (canvas.painted === picture) return;
  canvas.painted = picture;
  canvas.width = picture?.width ?? 1;
  canvas.height = picture?.height ?? 1;
  if (picture) canvas.getContext('2d').drawImage(picture, 0, 0);
}
