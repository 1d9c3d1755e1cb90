// Plays video that the server sends frame by frame.
import { h, redraw } from './dom.js';
import { ask, button, choice, clock, figure, say } from './kit.js';

export class Player {
  time = 0; // where the user is
  shown = 0; // the time of the picture, which follows
  picture = null;
  missing = ''; // why there is no picture
  speed = 1;
  #loading = false;
  #run = null; // stands for the playing under way

  /** fps is 0 if there is no video. width() tells how many pixels are worth fetching while playing. */
  constructor(duration, fps, width) {
    Object.assign(this, { duration, filmed: fps > 0, step: 1 / (fps || 10), width });
    this.limit();
  }

  get playing() { return this.#run !== null; }

  /** Keeps the player between two times, by default those of the whole video. */
  limit(from = 0, to = this.duration) {
    this.from = from;
    this.to = Math.max(from, Math.min(to, this.duration - this.step));
  }

  /** Stops at a time. While a picture is on its way, only the latest wish is kept. */
  async seek(time) {
    this.#run = null;
    this.time = Math.max(this.from, Math.min(time, this.to));
    redraw();
    if (this.#loading) return;
    this.#loading = true;
    for (let wish; wish !== this.time && !this.playing;) {
      const frame = await this.#fetch(wish = this.time);
      if (!this.playing) this.#show(frame);
    }
    this.#loading = false;
  }

  /** Plays until a time, and tells whether it got there. A slow machine plays slower rather than skip vehicles. */
  async play(until = this.to) {
    const longestSkip = 0.13; // seconds
    const run = this.#run = {};
    let due = performance.now();
    while (this.time < until) {
      const late = Math.min((performance.now() - due) / 1000, longestSkip) * this.speed;
      const step = Math.max(1, Math.round(late / this.step)) * this.step;
      const frame = await this.#fetch(Math.min(this.time + step, until), this.width());
      due = Math.max(due + 1000 * step / this.speed, performance.now() - 200);
      await new Promise(wake => setTimeout(wake, due - performance.now()));
      if (this.#run !== run) return false;
      this.time = frame.time;
      this.#show(frame);
    }
    this.seek(this.time);
    return true;
  }

  toggle() {
    if (this.playing) return this.seek(this.time);
    if (this.time >= this.to) this.time = this.from;
    return this.play();
  }

  async #fetch(time, pixels = 0) {
    try {
      const jpeg = await ask('GET', 'frame', { t: time, pixels });
      if (jpeg) return { time, picture: await createImageBitmap(jpeg) };
      return { time, missing: this.filmed ? say('There is no video at this time.', 'Tidak ada video pada waktu ini.')
        : say('This count came from a file of detections, so there is no video.', 'Hitungan ini berasal dari berkas deteksi, jadi tidak ada video.') };
    } catch (error) {
      return { time, missing: error.message };
    }
  }

  #show({ time, picture = null, missing = '' }) {
    this.picture?.close();
    Object.assign(this, { shown: time, picture, missing });
    this.onshow?.();
    redraw();
  }

  keys() {
    return { ' ': () => this.toggle(), ',': () => this.seek(this.time - this.step), '.': () => this.seek(this.time + this.step) };
  }

  /** The controls under the picture. start is the time of day at the first frame, if known. */
  view(start) {
    const keys = this.keys();
    return h('.transport',
      button(this.playing ? say('Pause', 'Jeda') : say('Play', 'Putar'), keys[' '], { key: say('Space', 'Spasi'), id: 'play' }),
      button('‹', keys[','], { key: ',', title: say('One frame back', 'Mundur satu bingkai') }),
      button('›', keys['.'], { key: '.', title: say('One frame on', 'Maju satu bingkai') }),
      h('input', {
        type: 'range', id: 'scrub', 'aria-label': say('Time', 'Waktu'), min: this.from, max: this.to, step: 'any', value: this.time,
        oninput: event => this.seek(event.target.valueAsNumber),
      }),
      h('time', clock(this.time, start)),
      choice(this.speed, [0.25, 0.5, 1, 2, 4].map(speed => [speed, `${figure(speed, speed < 0.5 ? 2 : speed < 1 ? 1 : 0)}×`]),
        speed => { this.speed = Number(speed); }, { 'aria-label': say('Speed', 'Kecepatan'), id: 'speed' }));
  }
}
